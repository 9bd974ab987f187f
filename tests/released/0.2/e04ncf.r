

 Calls to E04NEF
 ---------------

      Hessian Yes

 *** E04NCF

 Parameters
 ----------

 Problem type...........       LS1       Hessian................       YES

 Linear constraints.....         3       Feasibility tolerance..  1.05E-08
 Variables..............         9       Crash tolerance........  1.00E-02
 Objective matrix rows..        10       Rank tolerance.........  1.11E-14

 Infinite bound size....  1.00E+20       COLD start.............
 Infinite step size.....  1.00E+20       EPS (machine precision)  1.11E-16

 Print level............        10       Feasibility phase itns.  99999999
 Monitoring file........        -1       Optimality  phase itns.  99999999

 Rank of the objective function data matrix =     6


 Itn     Step Ninf Sinf/Objective  Norm Gz
   0  0.0E+00    2   3.000000E+00  2.0E+00
   1  3.3E-01    2   1.666667E+00  0.0E+00
   2  1.3E-01    0   1.000000E+00  0.0E+00
   3  8.1E-01    0   1.266667E-01  0.0E+00
   4  1.0E+00    0   1.105244E-01  1.8E-15
   5  1.3E-01    0   9.820996E-02  3.0E-01
   6  1.0E+00    0   9.629363E-02  5.0E-16
   7  1.0E+00    0   8.134082E-02  2.0E-15

 Exit from LS problem after     7 iterations.


 Varbl State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 V   1    LL    0.00000           .         2.00000      0.1572         .        x1
 V   2    FR   4.152607E-02       .         2.00000           .      4.1526E-02  x2
 V   3    FR   0.587176          None       2.00000           .       1.413      x3
 V   4    LL    0.00000           .         2.00000      0.8782         .        x4
 V   5    FR   9.964323E-02       .         2.00000           .      9.9643E-02  x5
 V   6    LL    0.00000           .         2.00000      0.1473         .        x6
 V   7    FR   4.905781E-02       .         2.00000           .      4.9058E-02  x7
 V   8    LL    0.00000           .         2.00000      0.8603         .        x8
 V   9    FR   0.305649           .         2.00000           .      0.3056      x9


 L Con State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 L   1    LL    2.00000       2.00000          None      0.3777     -2.2204E-16  row1
 L   2    UL    2.00000          None       2.00000     -5.7914E-02     .        row2
 L   3    LL    1.00000       1.00000       4.00000      0.1075      2.2204E-16  row3

 Exit E04NCF - Optimal LS solution.

 Final LS objective value =   0.8134082E-01
