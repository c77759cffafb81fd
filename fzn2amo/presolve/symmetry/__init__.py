"""Finds the interchangeable people, bins, machines and colours of a model, and puts them in order.

This removes solutions, and keeps one of the best. So it adds only to a copy of the model.
"""
