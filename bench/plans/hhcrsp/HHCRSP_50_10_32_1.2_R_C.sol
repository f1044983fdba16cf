Route #1 (c1): p7/s2 p45/s1 p30/s2 p43/s2 p33/s2 p50/s2 p31/s2 p34/s2 p12/s2 p20/s2 p37/s2
Route #2 (c3): p41/s1 p17/s1 p13/s1 p2/s1 p22/s1 p4/s1
Route #3 (c2): p44/s3 p29/s1 p24/s3 p16/s3 p39/s3 p27/s1 p40/s3 p8/s1 p15/s3 p49/s1
Route #4 (c4): p23/s3 p9/s3 p26/s1 p1/s3 p6/s3 p21/s3 p36/s3 p28/s3 p14/s3 p35/s1
Route #5 (c6): p7/s4 p42/s4 p43/s5 p18/s4 p3/s4 p19/s4
Route #6 (c7): p41/s5 p16/s6 p10/s6 p50/s5 p31/s5 p5/s5 p28/s6 p14/s6 p32/s6
Route #7 (c8): p44/s4 p29/s4 p24/s4 p11/s5 p47/s4 p46/s5 p48/s4 p36/s6 p34/s4 p25/s4
Route #8 (c9): p33/s4 p8/s5 p15/s6 p38/s6
Cost 430
