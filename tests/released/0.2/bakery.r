
 *** E04MFF

 Parameters
 ----------

 Problem type...........        LP
 MAXIMIZE...............

 Linear constraints.....         5       Feasibility tolerance..  1.05E-08
 Variables..............         4       Optimality tolerance...  1.72E-13

 Infinite bound size....  1.00E+20       COLD start.............
 Infinite step size.....  1.00E+20       EPS (machine precision)  1.11E-16

 Check frequency........        50       Expand frequency.......         5
 Minimum sum of infeas..        NO       Crash tolerance........  1.00E-02

 Print level............        10       Iteration limit........  99999999
 Monitoring file........        -1


  Itn     Step Ninf Sinf/Objective  Norm Gz
    0  0.0E+00    2   1.000000E+03  0.0E+00
    1  6.0E+02    1   4.000000E+02  0.0E+00
    2  1.0E+02    1   3.000000E+02  0.0E+00


 Varbl State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 V   1    FR    600.000           .            None           .       600.0      loaves
 V   2  A LL    0.00000           .            None           .         .        rolls
 V   3    FR    100.000           .            None           .       100.0      cakes
 V   4    LL    50.0000       50.0000          None      0.4000         .        tarts


 L Con State     Value       Lower Bound   Upper Bound    Lagr Mult   Slack       Name

 L   1    FR    345.000          None       500.000           .       155.0      flour
 L   2    UL    30.0000          None       30.0000      -4.000         .        butter
 L   3    FR    42.0000          None       80.0000           .       38.00      oven
 L   4  A LL    600.000       600.000          None           .         .        bread_order
 L   5  I --    100.000       400.000          None           .      -300.0      cake_order

 Exit E04MFF - Cannot satisfy the linear constraints.

 Final sum of infeasibilities =    300.0000

 Exit from LP problem after     2 iterations.


 Explanation
 -----------

 These 3 bounds cannot hold together; any fewer can:

   constraint  butter      <= 30
   constraint  cake_order  >= 400
   variable    tarts       >= 50

 The least total relaxation that makes the problem feasible is 75:

   constraint  butter  <= 30 gives way by 75, to 105
