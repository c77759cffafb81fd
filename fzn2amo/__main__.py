from fzn2amo.cli import main

main()
