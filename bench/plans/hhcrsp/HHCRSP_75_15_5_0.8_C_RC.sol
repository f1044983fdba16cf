Route #1 (c3): p32/s1 p49/s1 p29/s1 p34/s1
Route #2 (c11): p14/s6 p8/s6 p28/s6
Route #3 (c15): p60/s6 p53/s4 p61/s4 p32/s4 p9/s6 p55/s6 p70/s4 p3/s6
Route #4 (c2): p44/s3 p7/s3 p59/s3 p4/s3 p17/s3
Route #5 (c4): p75/s3 p65/s2 p18/s2 p56/s3 p36/s2 p54/s3
Route #6 (c5): p69/s3 p73/s2 p67/s1 p74/s3 p45/s3 p5/s1 p68/s3 p1/s2
Route #7 (c7): p20/s3 p2/s3 p9/s3 p52/s3 p25/s3 p13/s3
Route #8 (c1): p51/s3 p41/s2 p37/s3 p48/s3 p40/s3 p23/s1 p38/s3 p71/s3 p50/s1
Route #9 (c6): p72/s2 p24/s2 p30/s2 p15/s2 p33/s2 p55/s2 p70/s2 p19/s2
Route #10 (c8): p75/s6 p57/s4 p65/s5 p22/s6 p27/s5 p6/s6 p67/s5 p42/s4 p74/s6 p36/s5 p45/s5 p12/s5
Route #11 (c12): p10/s6 p73/s4 p43/s5 p39/s6 p31/s4 p56/s4 p47/s6 p58/s6 p5/s6 p16/s5
Route #12 (c9): p51/s5 p35/s6 p66/s4 p21/s6 p37/s4 p48/s4 p40/s5 p46/s6 p71/s4 p26/s4 p19/s5
Route #13 (c10): p72/s5 p64/s5 p62/s5 p30/s5 p7/s5 p59/s5 p63/s5 p17/s5 p11/s5
Cost 426.333
