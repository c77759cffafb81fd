"""One class for each area. Its name, in lower case, starts the names of its parameters."""
