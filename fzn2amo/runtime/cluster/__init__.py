"""A run whose processes are the ranks of an MPI job.

Every rank starts one solving process, so that a native call which cannot be interrupted never
blocks MPI. Rank 0 is the supervisor, and each other rank relays the messages of its process.
"""
