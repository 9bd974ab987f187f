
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
 Objective variables.....         0       Hessian columns.........         0
 Superbasics limit.......         2

 Integer parameters.
 Integer variables.......         2       Branching strategy......      Auto
 Maximum depth...........      None       Cutoff..................      None
 Node limit..............      None       Solution limit..........      None
 Relative gap............  1.00E-06       Random seed.............         0

 Miscellaneous.
 Variables...............         2       Linear constraints......         3
 LU factor tolerance.....  1.00E+01       LU update tolerance.....  1.00E+01
 LU singularity tolerance  2.04E-11       Monitoring file.........        -1
 EPS (machine precision).  1.11E-16       Print level.............        10
 Infinite bound size.....  1.00E+20       Infinite step size......  1.00E+20
 COLD start..............                 MAXIMIZE................

 Node     0 -- Presolve leaves 2 rows and 2 columns.


      Nodes     Open Depth       Incumbent           Bound      Gap
 *        1        0     0    1.100000E+03    1.123077E+03  2.1E-02
          1        0     0    1.100000E+03    1.100000E+03  0.0E+00


 Variable State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 chairs      EQ   11.0000           .          None       30.00       11.00
 tables      EQ   11.0000           .          None       70.00       11.00


 Constrnt State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 profit      BS   1100.00         None         None      -1.000
 wood        BS   99.0000         None       100.00           .       1.000
 hours       BS   77.0000         None       80.000           .       3.000

 Exit H02CEF - Optimal ILP solution.

 Final ILP objective value =    1100.000

 Exit from ILP problem after     2 iterations and 1 nodes.
