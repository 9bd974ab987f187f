

 Calls to H02CGF
 ---------------

      Keep Solutions 2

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
 Superbasics limit.......         7

 Integer parameters.
 Integer variables.......         1       Branching strategy......      Auto
 Maximum depth...........      None       Cutoff..................      None
 Node limit..............      None       Solution limit..........      None
 Relative gap............  1.00E-06       Random seed.............         0

 Miscellaneous.
 Variables...............         7       Linear constraints......         6
 LU factor tolerance.....  1.00E+01       LU update tolerance.....  1.00E+01
 LU singularity tolerance  2.04E-11       Monitoring file.........        -1
 EPS (machine precision).  1.11E-16       Print level.............        10
 Infinite bound size.....  1.00E+20       Infinite step size......  1.00E+20
 COLD start..............                 MINIMIZE................

 Node     0 -- Presolve leaves 6 rows and 8 columns.


      Nodes     Open Depth       Incumbent           Bound      Gap
 *        1        0     0    3.900000E+02    3.900000E+02  4.1E-15
          1        0     0    3.900000E+02    3.900000E+02  4.1E-15


 Variable State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 plant    D  BS   90.0000       90.000         None           .         .
 w40      D  BS   0.00000           .          None           .         .
 w80         EQ   0.00000           .          None      -120.0         .
 overtime    BS   10.0000           .          None           .       10.00
 hire        EQ   0.00000           .        1.0000       50.00         .
 bought      LL   0.00000           .          None       2.000         .
 w0          BS   1.00000           .          None           .       1.000


 Constrnt State     Value      Lower Bound  Upper Bound   Lagr Mult   Residual

 cost        BS   390.000         None         None      -1.000
 demand      LL   100.000       100.00         None       4.000         .
 amount      EQ   0.00000           .            .       -6.000         .
 weights     EQ   1.00000       1.0000       1.0000           .         .
 shift       BS   10.0000         None       35.000           .       25.00
 staff       UL   10.0000         None       10.000      -1.000         .

 Exit H02CEF - Optimal ILP solution.

 Final ILP objective value =    390.0000

 Exit from ILP problem after     3 iterations and 1 nodes.
