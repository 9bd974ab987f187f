# It declares nothing. The module is compiled for the sake of `result_of_dual`.
