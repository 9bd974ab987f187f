# It declares nothing: `Solver` stays an ordinary class, with signatures that `help` can show.
