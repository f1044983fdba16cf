Route #1 (c1): p33/s1 p47/s1 p18/s1 p19/s1 p67/s1 p73/s1 p64/s1 p15/s1 p48/s1 p75/s1 p72/s1 p46/s1 p74/s1 p38/s1
Route #2 (c2): p22/s3
Route #3 (c3): p17/s3 p65/s3 p3/s2 p71/s3 p69/s3 p11/s2 p30/s3
Route #4 (c4): p70/s2 p13/s2
Route #5 (c5): p31/s2 p42/s3 p43/s2 p12/s2 p5/s3 p68/s3 p41/s2 p66/s2 p25/s3 p7/s3 p21/s3 p40/s3
Route #6 (c6): p61/s6
Route #7 (c7): p70/s5 p61/s4 p67/s4 p32/s5
Route #8 (c8): p10/s5 p34/s5 p59/s5 p35/s6 p73/s5
Route #9 (c9): p52/s4 p8/s5 p9/s5 p51/s5 p74/s4
Route #10 (c10): p14/s4 p20/s6 p24/s6 p60/s4 p62/s4 p23/s5 p65/s6 p27/s5 p59/s6 p1/s4 p64/s6 p57/s5 p55/s5 p58/s5
Route #11 (c12): p50/s6 p60/s5 p62/s6 p45/s4 p54/s4 p63/s4 p71/s4 p16/s5 p39/s4 p53/s6 p69/s6 p29/s4 p75/s4
Route #12 (c13): p56/s5 p2/s5 p26/s6 p68/s5 p4/s4 p44/s4 p66/s4 p57/s4 p55/s6 p58/s4 p72/s5
Route #13 (c15): p56/s4 p49/s5 p37/s4 p54/s5 p6/s5 p63/s6 p36/s4 p53/s4 p28/s6
Cost 1108.008
