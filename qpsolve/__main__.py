from qpsolve.cli import main

main()
