"""The processes of a run.

The SAT solvers cannot be interrupted, so a supervisor owns the clock, the signals, the best
solution and the output, and does no solving. Its crew is one solving process for each core, or for
each rank of an MPI job. The first reads the file, and the others get its text. They share no
memory: what they exchange goes through the supervisor as messages. The run ends by killing them.
"""
