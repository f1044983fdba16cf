Route #1 (c1): p165/s3
Route #2 (c2): p63/s1 p56/s1 p73/s1 p51/s1 p132/s1 p105/s1 p138/s1 p161/s1
Route #3 (c5): p27/s1 p186/s2 p102/s1 p52/s1 p50/s1 p190/s1 p106/s1 p176/s1 p111/s2 p76/s2 p86/s2
Route #4 (c7): p9/s3 p74/s1 p189/s3 p160/s1 p140/s1 p42/s3 p187/s1
Route #5 (c8): p100/s1 p65/s3 p58/s3 p150/s1 p47/s1 p115/s1 p15/s3 p128/s3 p13/s3 p80/s1 p125/s3
Route #6 (c10): p81/s3 p179/s3 p154/s3 p188/s3 p142/s2 p107/s2 p26/s2 p157/s3 p46/s3 p89/s2 p93/s3 p43/s2 p127/s3
Route #7 (c11): p116/s2 p5/s1 p62/s1 p98/s2 p193/s2 p22/s1 p136/s2 p112/s1
Route #8 (c12): p48/s2 p108/s1 p35/s3 p164/s1 p49/s1 p90/s1 p45/s3 p30/s2 p146/s1 p78/s1 p67/s1
Route #9 (c13): p18/s3 p2/s1 p195/s2 p181/s1 p37/s1 p177/s2 p8/s3 p171/s1 p156/s2 p3/s1 p57/s1 p153/s3
Route #10 (c14): p79/s3 p166/s1 p25/s3 p158/s2 p155/s2 p168/s2 p95/s2 p85/s3 p182/s3 p185/s3 p38/s2 p199/s1 p33/s2 p4/s2 p40/s2
Route #11 (c16): p20/s3 p183/s3 p124/s3 p113/s2 p66/s3 p68/s2 p121/s3 p184/s2 p120/s2
Route #12 (c20): p101/s2 p61/s2 p129/s3 p172/s1 p17/s1 p194/s3 p122/s3 p180/s1 p60/s1 p12/s1 p83/s2 p126/s3 p197/s1
Route #13 (c21): p65/s6 p58/s6 p154/s6 p110/s4 p134/s4 p196/s6 p106/s6 p176/s4 p42/s4
Route #14 (c22): p131/s5 p179/s5 p72/s6 p53/s6 p188/s6 p190/s4 p142/s5 p29/s5 p16/s6 p54/s4 p151/s5 p77/s5 p86/s6 p187/s5
Route #15 (c24): p87/s4 p61/s6 p129/s5 p152/s6 p192/s5 p104/s4 p21/s4 p193/s5 p143/s6 p162/s5 p153/s5
Route #16 (c25): p141/s6 p173/s6 p163/s5 p32/s6 p62/s6 p19/s5 p6/s5 p30/s6 p91/s5 p145/s6 p136/s5
Route #17 (c26): p48/s4 p14/s5 p148/s5 p73/s4 p167/s5 p132/s5 p66/s4 p68/s5 p82/s4 p75/s4
Route #18 (c27): p81/s6 p24/s5 p174/s5 p17/s6 p71/s5 p139/s6 p122/s5 p119/s5 p178/s5 p156/s5 p138/s4 p161/s4 p92/s5
Route #19 (c30): p97/s6 p135/s6 p35/s5 p164/s4 p49/s4 p10/s5 p149/s4 p70/s4 p39/s4 p99/s4 p36/s4 p133/s6 p120/s5
Route #20 (c31): p198/s4 p150/s6 p7/s6 p170/s6 p157/s6 p94/s6 p96/s6 p175/s6
Route #21 (c32): p79/s4 p166/s6 p25/s4 p41/s5 p191/s4 p55/s6 p85/s6 p169/s5 p88/s5 p199/s5 p33/s6 p40/s5
Route #22 (c35): p1/s4 p137/s6 p102/s6 p200/s5 p34/s6 p123/s6 p160/s6 p147/s5 p15/s5 p114/s6 p117/s4 p93/s5 p109/s6
Route #23 (c37): p9/s5 p44/s5 p130/s5 p11/s5 p69/s5 p118/s4 p83/s5 p23/s4 p159/s5
Route #24 (c38): p31/s5 p195/s5 p28/s4 p37/s5 p8/s4 p140/s4
Route #25 (c40): p20/s4 p63/s5 p59/s6 p56/s5 p183/s6 p124/s5 p113/s5 p64/s4 p84/s6 p103/s4 p38/s6 p144/s5
Cost 844.333
