Route #1 (c9): p143/s1 p60/s1 p50/s1 p89/s1 p144/s1 p131/s1 p111/s1 p19/s1 p133/s1
Route #2 (c11): p44/s2 p92/s2 p42/s2 p99/s2 p109/s2 p135/s2 p65/s2 p93/s2 p117/s2 p96/s2 p120/s2 p103/s2 p79/s2 p55/s2
Route #3 (c8): p105/s2 p118/s2 p119/s2 p122/s2 p62/s2 p129/s2 p132/s2 p32/s2 p98/s2 p81/s2 p114/s2 p22/s2 p27/s2 p85/s2
Route #4 (c5): p52/s1 p113/s1 p71/s1 p65/s1 p93/s1 p117/s1 p70/s1 p107/s1 p112/s1 p46/s1
Route #5 (c1): p21/s1 p49/s1 p43/s1 p56/s1 p53/s1 p100/s1 p20/s1 p28/s1 p134/s1 p63/s1 p87/s1
Route #6 (c7): p91/s1 p26/s1 p33/s1 p10/s1 p66/s1 p51/s1 p73/s1 p41/s1
Route #7 (c10): p61/s1 p2/s1
Route #8 (c12): p58/s1 p7/s1 p23/s1 p3/s1 p83/s1 p102/s1 p84/s1 p5/s1 p80/s1 p37/s1
Route #9 (c13): p17/s1 p127/s1 p94/s1 p38/s1 p140/s1 p40/s1 p108/s1 p54/s1 p68/s1 p125/s1 p30/s1 p79/s1 p55/s1
Route #10 (c14): p48/s1 p39/s1 p67/s1 p74/s1 p15/s1 p90/s1 p1/s1 p97/s1
Route #11 (c15): p88/s2 p77/s2 p101/s2 p138/s2 p137/s2 p76/s2 p8/s2 p15/s2 p24/s2 p1/s2 p130/s2 p31/s2 p35/s2 p116/s2
Route #12 (c3): p72/s2 p29/s2 p36/s2 p123/s2 p12/s2 p26/s2 p78/s2 p126/s2 p16/s2 p66/s2 p139/s2 p141/s2 p46/s2 p82/s2
Route #13 (c4): p11/s2 p115/s2 p39/s2 p67/s2 p64/s2 p6/s2 p3/s2 p124/s2 p75/s2 p86/s2 p106/s2 p97/s2
Route #14 (c2): p9/s2 p21/s2 p95/s2 p38/s2 p59/s2 p13/s2 p53/s2 p100/s2 p4/s2 p25/s2 p121/s2 p145/s2 p142/s2 p37/s2
Route #15 (c6): p45/s2 p57/s2 p128/s2 p69/s2 p89/s2 p18/s2 p34/s2 p104/s2 p136/s2 p14/s2 p110/s2 p47/s2
Cost 491.667
