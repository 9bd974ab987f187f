\ Meet a demand of 100 from a plant, a purchase with a discount, and overtime.
Minimize
 cost: 4 plant + 240 w40 + 360 w80 + 3 overtime + 50 hire
Subject To
 demand: plant + bought + overtime >= 100
 amount: bought - 40 w40 - 80 w80 = 0
 weights: w0 + w40 + w80 = 1
 shift: overtime <= 35
 staff: hire = 0 -> overtime <= 10
Bounds
 plant >= 90
Binary
 hire
Semi-continuous
 plant
SOS
 price: S2:: w0:0 w40:40 w80:80
End
