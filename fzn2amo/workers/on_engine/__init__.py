"""The workers that search on the engine. They share what they learn."""
