"""What an earlier run left: solutions as MiniZinc printed them, and the file of `--state`."""
