Minimize
 cost: +4 plant +240 w40 +360 w80 +3 overtime +50 hire +0 bought +0 w0
Subject To
 demand: +1 plant +1 overtime +1 bought >= 100
 amount: -40 w40 -80 w80 +1 bought = 0
 weights: +1 w40 +1 w80 +1 w0 = 1
 shift: +1 overtime <= 35
 staff: hire = 0 -> +1 overtime <= 10
Bounds
 plant >= 90
Binaries
 hire
Semi-Continuous
 plant
SOS
 price: S2:: w0:0 w40:40 w80:80
End
