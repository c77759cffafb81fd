"""One `solve`, and the loops around it. Every process of a run does all of this for itself."""
