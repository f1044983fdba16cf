Route #1 (nurse): orchard-insulin orchard-breakfast quay-dressing weir-shopping
Route #2 (early-hoist): mill-rise station-pills-1 station-pills-2
Route #3 (early-aide): mill-rise-help quay-wash chapel-bath-help mill-lunch
Route #4 (late-hoist): chapel-bath
Cost 147
