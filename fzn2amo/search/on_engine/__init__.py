"""The strategies that search on the engine. They share what they learn."""
