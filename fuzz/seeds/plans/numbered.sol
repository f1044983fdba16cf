Route #1:
Route #2: 2
Route #3: 3
