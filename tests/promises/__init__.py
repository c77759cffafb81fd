"""What version 0.1.0 (commit 37e4a93) gave its users, which must keep working.

The lists here are literal, and the saved files were written by that commit. Add to them, but never
change or regenerate them to get a pass.
"""
