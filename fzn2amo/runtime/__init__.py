"""The processes around the pipeline.

The SAT solvers cannot be interrupted, so a supervisor owns the clock, the signals, the best
solution and the output, and does no solving. It forks a leader, which translates the model and
then searches, or under `-p` forks the searchers. The run ends by killing them all.
"""
