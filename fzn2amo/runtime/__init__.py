"""The processes of a run.

The SAT solvers cannot be interrupted, so a supervisor owns the clock, the signals, the best
solution and the output, and does no solving. It starts one solving process for each core. The first
reads the file, and the others get its text. They share no memory: all that they exchange goes
through the supervisor as messages. The run ends by killing them all.
"""
