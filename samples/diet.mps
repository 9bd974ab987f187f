* The cheapest daily diet that gives enough energy, protein and calcium.
* The figures are those of Chvatal, Linear Programming (1983), chapter 1.
NAME          DIET
ROWS
 N  cost
 G  energy
 G  protein
 G  calcium
COLUMNS
    oats      cost                 3   energy             110
    oats      protein              4   calcium              2
    chicken   cost                24   energy             205
    chicken   protein             32   calcium             12
    eggs      cost                13   energy             160
    eggs      protein             13   calcium             54
    milk      cost                 9   energy             160
    milk      protein              8   calcium            285
    pie       cost                20   energy             420
    pie       protein              4   calcium             22
    beans     cost                19   energy             260
    beans     protein             14   calcium             80
RHS
    needs     energy            2000   protein             55
    needs     calcium            800
BOUNDS
 UP servings  oats                 4
 UP servings  chicken              3
 UP servings  eggs                 2
 UP servings  milk                 8
 UP servings  pie                  2
 UP servings  beans                2
ENDATA
