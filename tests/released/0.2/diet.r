
 *** E04MFF

 Parameters
 ----------

 Problem type...........        LP

 Linear constraints.....         3       Feasibility tolerance..  1.05E-08
 Variables..............         6       Optimality tolerance...  1.72E-13

 Infinite bound size....  1.00E+20       COLD start.............
 Infinite step size.....  1.00E+20       EPS (machine precision)  1.11E-16

 Check frequency........        50       Expand frequency.......         5
 Minimum sum of infeas..        NO       Crash tolerance........  1.00E-02

 Print level............        10       Iteration limit........  99999999
 Monitoring file........        -1


  Itn     Step Ninf Sinf/Objective  Norm Gz
    0  0.0E+00    3   2.855000E+03  0.0E+00
    1  1.5E-02    1   9.000000E+02  0.0E+00
    2  7.0E-03    1   7.200000E+02  0.0E+00
    3  4.1E-03    0   1.062857E+02  0.0E+00
    4  1.9E+00    0   9.733333E+01  0.0E+00
    5  2.9E+00    0   9.250000E+01  0.0E+00


 Varbl State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 V   1    UL    4.00000           .         4.00000      -3.188         .        oats
 V   2    LL    0.00000           .         3.00000       12.47         .        chicken
 V   3    LL    0.00000           .         2.00000       4.000         .        eggs
 V   4    FR    4.50000           .         8.00000           .       3.500      milk
 V   5    UL    2.00000           .         2.00000      -3.625         .        pie
 V   6    LL    0.00000           .         2.00000       4.375         .        beans


 L Con State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 L   1    LL    2000.00       2000.00          None      5.6250E-02     .        energy
 L   2    FR    60.0000       55.0000          None           .       5.000      protein
 L   3    FR    1334.50       800.000          None           .       534.5      calcium

 Exit E04MFF - Optimal LP solution.

 Final LP objective value =    92.50000

 Exit from LP problem after     5 iterations.


 Ranging
 -------

 The basis stays optimal while any one cost stays in its range:

                                   Now         Lowest        Highest
   variable    oats                  3           None         6.1875
   variable    chicken              24       11.53125           None
   variable    eggs                 13              9           None
   variable    milk                  9       7.619048       11.69231
   variable    pie                  20           None         23.625
   variable    beans                19         14.625           None

 Likewise for any one active bound:

                                      Now         Lowest        Highest
   variable    oats     UL              4              0       6.756043
   variable    chicken  LL              0     -0.2298851       1.513494
   variable    eggs     LL              0             -1              2
   variable    pie      UL              2      0.6666667       2.294118
   variable    beans    LL              0      -2.153846       1.395106
   constraint  energy   LL           2000           1900           2560
