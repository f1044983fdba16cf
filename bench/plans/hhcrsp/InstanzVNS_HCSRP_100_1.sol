Route #1 (c1): p47/s1 p91/s3 p33/s1 p86/s1 p94/s1 p15/s1 p48/s1 p100/s1 p90/s1 p66/s1 p61/s1 p18/s1 p38/s1 p92/s1 p19/s1 p46/s1 p55/s1
Route #2 (c3): p12/s2 p17/s3 p56/s2 p62/s2 p60/s3 p97/s2 p3/s2 p41/s2 p59/s3 p96/s2 p93/s2 p11/s2 p99/s3 p30/s3 p53/s3
Route #3 (c2): p42/s3 p31/s2 p43/s2 p98/s3 p70/s3 p95/s3 p13/s2 p87/s3 p67/s3 p89/s3 p40/s3 p58/s2
Route #4 (c4): p88/s3 p22/s3 p5/s3 p57/s3 p25/s3 p7/s3 p21/s3
Route #5 (c8): p10/s5 p50/s6 p88/s4 p68/s5 p78/s4 p2/s5 p35/s6 p1/s4 p80/s4 p72/s6
Route #6 (c12): p81/s4 p91/s4 p20/s6 p37/s4 p65/s5 p6/s5 p71/s4 p79/s5 p23/s5 p63/s5 p100/s4 p77/s5 p76/s5 p64/s4 p80/s5 p72/s4
Route #7 (c13): p81/s5 p14/s4 p27/s5 p86/s5 p78/s6 p34/s5 p44/s4 p90/s5 p69/s6 p36/s4 p99/s6 p29/s4
Route #8 (c16): p49/s5 p45/s4 p24/s6 p54/s4 p71/s5 p79/s4 p16/s5 p39/s4 p94/s5 p97/s5 p77/s6 p76/s4 p93/s6 p96/s5 p28/s6
Route #9 (c9): p83/s6 p98/s5 p84/s5 p85/s5 p73/s6 p82/s5 p87/s6 p9/s5
Route #10 (c11): p83/s5 p95/s5 p82/s4 p74/s4 p32/s5 p89/s5 p75/s4 p51/s5
Route #11 (c20): p8/s5 p52/s4 p84/s6 p85/s4 p26/s6 p73/s4 p4/s4 p74/s6 p75/s6 p92/s5
Cost 1242.848
