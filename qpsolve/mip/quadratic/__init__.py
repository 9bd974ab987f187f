"""Integer problems with a Hessian: the outer approximation of its squares, with their perspectives."""
