
 *** H02CEF

 Parameters
 ----------

 Frequencies.
 Check frequency.........        60       Expand frequency........     10000
 Factorization frequency.      2000

 LP Parameters.
 Scale tolerance.........  9.00E-01       Feasibility tolerance...  1.00E-06
 Iteration limit.........  99999999       Scale option............         1
 Optimality tolerance....  1.00E-06       Partial price...........         1
 Crash tolerance.........  1.00E-01       Pivot tolerance.........  2.04E-11
 Crash option............         2

 QP objective.
 Objective variables.....         7       Hessian columns.........         7
 Superbasics limit.......         7

 Integer parameters.
 Integer variables.......         6       Branching strategy......      Auto
 Maximum depth...........      None       Cutoff..................      None
 Node limit..............      None       Solution limit..........      None
 Relative gap............  1.00E-06       Random seed.............         0

 Miscellaneous.
 Variables...............         7       Linear constraints......         8
 LU factor tolerance.....  1.00E+01       LU update tolerance.....  1.00E+01
 LU singularity tolerance  2.04E-11       Monitoring file.........        -1
 EPS (machine precision).  1.11E-16       Print level.............        10
 Infinite bound size.....  1.00E+20       Infinite step size......  1.00E+20
 COLD start..............                 MINIMIZE................

 Node     0 -- Presolve leaves 7 rows and 7 columns.


      Nodes     Open Depth       Incumbent           Bound      Gap
 *        1        0     0   -1.846096E+06   -1.847785E+06  9.1E-04
 *        1        0     0   -1.847038E+06   -1.847785E+06  4.0E-04
 *        3        2     2   -1.847340E+06   -1.847785E+06  2.4E-04
 *       55        4     5   -1.847518E+06   -1.847518E+06  2.6E-14
         55        0     5   -1.847518E+06   -1.847518E+06  0.0E+00


 Variable State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 ...X1... D  BS   0.00000           .        200.00           .         .
 ...X2...    EQ   355.000           .        2500.0      -1090.       355.0
 ...X3...    EQ   645.000       400.00       800.00      -182.0       155.0
 ...X4...    EQ   164.000       100.00       700.00      -182.0       64.00
 ...X5...    EQ   410.000           .        1500.0      -980.0       410.0
 ...X6...    EQ   275.000           .          None       1452.       275.0
 ...X7...    EQ   151.000           .          None       1452.       151.0


 Constrnt State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 ..ROW1..    EQ   2000.00       2000.0       2000.0      -200.0         .
 ..ROW2..    BS   49.1400         None       60.000           .       10.86
 ..ROW3..    BS   99.9800         None       100.00           .      2.0000E-02
 ..ROW4..    BS   32.1300         None       40.000           .       7.870
 ..ROW5..    BS   14.7500         None       30.000           .       15.25
 ..ROW6.. D  BS   1500.00       1500.0         None           .         .
 ..ROW7.. D  BS   250.000       250.00       300.00           .         .
 ..COST..    BS -2.977600E+06     None         None      -1.000

 Exit H02CEF - Optimal IQP solution.

 Final IQP objective value =   -1847518.

 Exit from IQP problem after   321 iterations and 55 nodes.
