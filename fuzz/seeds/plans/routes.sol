Instance name : trio
Route #1 (x): 1 "=3"
Route 2 (y) : 0 02 0
Cost 20
