"""The open nodes, the order in which they are visited, and the choice of a variable to branch on."""
