Route #1 (c2): p5/s2 p43/s2 p45/s2 p15/s2 p19/s2 p23/s2 p1/s2
Route #2 (c1): p16/s1 p4/s1 p13/s1 p47/s1 p33/s1 p18/s1 p2/s1 p26/s1
Route #3 (c3): p50/s1 p30/s3 p31/s3 p49/s1 p22/s3 p44/s3 p25/s3 p20/s3 p46/s3 p48/s3 p3/s3 p24/s2 p12/s3
Route #4 (c4): p6/s6 p49/s6 p44/s5 p41/s5 p37/s6
Route #5 (c8): p39/s6 p7/s6 p34/s6 p41/s4 p37/s4
Route #6 (c9): p50/s6 p43/s5 p36/s6 p35/s6 p17/s6 p40/s4 p32/s5 p42/s6 p10/s6
Route #7 (c6): p39/s4 p36/s4 p8/s5 p40/s5 p21/s4 p9/s5 p38/s5 p29/s4
Route #8 (c7): p27/s5 p11/s5 p47/s6 p46/s4 p48/s4 p38/s6 p28/s6 p14/s4
Route #9 (c10): p45/s4 p42/s4
Cost 811.053
