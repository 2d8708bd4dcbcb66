"""The streets as graphs, with their shortest paths and travel matrices."""
