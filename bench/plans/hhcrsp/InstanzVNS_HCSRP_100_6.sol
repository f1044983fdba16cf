Route #1 (c1): p93/s3 p4/s1 p60/s3 p13/s1 p89/s1 p47/s3 p3/s3 p40/s3 p26/s1 p96/s1
Route #2 (c7): p88/s3 p67/s3 p95/s3 p51/s3 p20/s3 p97/s2 p19/s2 p53/s2 p24/s2 p12/s3 p58/s2
Route #3 (c3): p36/s2 p18/s1 p66/s1 p91/s2 p99/s1 p98/s2
Route #4 (c4): p31/s3 p43/s2 p64/s3 p92/s3 p100/s3 p59/s2
Route #5 (c5): p16/s1 p86/s1 p90/s3 p22/s3 p44/s1 p41/s1
Route #6 (c6): p30/s3 p5/s2 p25/s3 p2/s1 p33/s1 p61/s2 p94/s3 p87/s2 p15/s2 p23/s2 p1/s2
Route #7 (c8): p37/s5 p57/s4 p42/s5
Route #8 (c9): p34/s6 p68/s6 p83/s4 p10/s6 p81/s6
Route #9 (c10): p49/s5 p6/s6 p86/s5 p90/s4 p39/s6 p45/s6 p92/s4 p63/s4 p100/s4 p85/s6 p75/s5
Route #10 (c12): p88/s4 p82/s6 p55/s5 p95/s6 p52/s4 p97/s5 p8/s5 p78/s6 p77/s4 p9/s5 p71/s4 p72/s5 p28/s6 p76/s5 p14/s4 p96/s4
Route #11 (c13): p65/s4 p11/s5 p89/s4 p84/s6 p74/s5 p46/s5 p94/s4 p80/s5 p73/s5 p79/s6
Route #12 (c14): p35/s6 p93/s6 p27/s5 p17/s6 p48/s5 p84/s5 p74/s6 p80/s4 p87/s6 p73/s6 p38/s6 p29/s4
Route #13 (c15): p54/s4 p7/s6 p91/s4 p62/s5 p78/s5 p77/s5 p21/s4 p32/s5 p99/s6 p98/s6 p70/s4 p85/s4 p75/s6
Route #14 (c17): p50/s4 p56/s6 p83/s5 p81/s5
Route #15 (c18): p82/s4 p71/s6 p72/s6 p69/s4 p76/s6 p79/s4
Cost 743.076
