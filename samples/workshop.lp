Maximize
 profit: 30 chairs + 70 tables
Subject To
 wood:  2 chairs + 7 tables <= 100
 hours: 3 chairs + 4 tables <= 80
General
 chairs tables
End
