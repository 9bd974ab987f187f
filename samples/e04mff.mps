* The LP of the E04MFF manual's example.
NAME          E04MFF
ROWS
 N  cost
 E  row1
 L  row2
 L  row3
 L  row4
 L  row5
 G  row6
 G  row7
COLUMNS
    x1        cost             -0.02   row1                 1
    x1        row2              0.15   row3              0.03
    x1        row4              0.02   row5              0.02
    x1        row6               0.7   row7              0.02
    x2        cost              -0.2   row1                 1
    x2        row2              0.04   row3              0.05
    x2        row4              0.04   row5              0.03
    x2        row6              0.75   row7              0.06
    x3        cost              -0.2   row1                 1
    x3        row2              0.02   row3              0.08
    x3        row4              0.01   row6               0.8
    x3        row7              0.08
    x4        cost              -0.2   row1                 1
    x4        row2              0.04   row3              0.02
    x4        row4              0.02   row6              0.75
    x4        row7              0.12
    x5        cost              -0.2   row1                 1
    x5        row2              0.02   row3              0.06
    x5        row4              0.02   row5              0.01
    x5        row6               0.8   row7              0.02
    x6        cost              0.04   row1                 1
    x6        row2              0.01   row3              0.01
    x6        row6              0.97   row7              0.01
    x7        cost              0.04   row1                 1
    x7        row2              0.03   row7              0.97
RHS
    rhs       row1             -0.13   row2           -0.0049
    rhs       row3           -0.0064   row4           -0.0037
    rhs       row5           -0.0012   row6           -0.0992
    rhs       row7            -0.003
RANGES
    range     row7             0.005
BOUNDS
 LO bound     x1               -0.01
 UP bound     x1                0.01
 LO bound     x2                -0.1
 UP bound     x2                0.15
 LO bound     x3               -0.01
 UP bound     x3                0.03
 LO bound     x4               -0.04
 UP bound     x4                0.02
 LO bound     x5                -0.1
 UP bound     x5                0.05
 LO bound     x6               -0.01
 LO bound     x7               -0.01
ENDATA
