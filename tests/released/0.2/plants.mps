NAME PROBLEM
ROWS
 N  cost
 G  demand
 E  amount
 E  weights
 L  shift
 L  staff
COLUMNS
    plant cost 4.0
    plant demand 1.0
    w40 cost 240.0
    w40 amount -40.0
    w40 weights 1.0
    w80 cost 360.0
    w80 amount -80.0
    w80 weights 1.0
    overtime cost 3.0
    overtime demand 1.0
    overtime shift 1.0
    overtime staff 1.0
    MARKER 'MARKER' 'INTORG'
    hire cost 50.0
    MARKER 'MARKER' 'INTEND'
    bought demand 1.0
    bought amount 1.0
    w0 weights 1.0
RHS
    RHS demand 100.0
    RHS weights 1.0
    RHS shift 35.0
    RHS staff 10.0
BOUNDS
 LO BND plant 90.0
 SC BND plant 1e+30
 BV BND hire
SOS
 S2 price
    w0 0.0
    w40 40.0
    w80 80.0
INDICATORS
 IF staff hire 0
ENDATA
