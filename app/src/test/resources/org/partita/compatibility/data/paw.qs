# ObjectiveOffset 0
4 5
1 2 1
1 3 -2
2 3 0.5
3 4 1
4 4 0.25
