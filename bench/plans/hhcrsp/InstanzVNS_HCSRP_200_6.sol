Route #1 (c1): p13/s1 p60/s3 p4/s1 p192/s3 p47/s3 p190/s3 p127/s2 p126/s2 p196/s2 p24/s2 p12/s3 p73/s3 p176/s3 p1/s2 p106/s2
Route #2 (c3): p171/s1 p198/s3 p195/s2 p51/s3 p33/s1 p95/s2 p82/s3 p182/s1 p72/s1 p136/s1 p185/s2 p128/s3 p177/s2 p180/s2 p76/s2
Route #3 (c8): p67/s3 p97/s3 p20/s3 p3/s3 p173/s3 p186/s3 p188/s3 p189/s3 p19/s2 p104/s2 p23/s2 p58/s2 p15/s2 p191/s3 p175/s3
Route #4 (c10): p16/s1 p66/s1 p183/s2 p18/s1 p184/s2 p103/s1 p134/s1 p61/s2 p94/s1 p53/s2 p174/s2 p114/s1 p113/s1 p172/s1 p80/s2 p109/s1
Route #5 (c4): p124/s3 p200/s2 p116/s3 p187/s3
Route #6 (c7): p178/s3 p133/s3 p197/s3 p64/s3 p194/s3 p40/s3 p129/s3 p99/s3
Route #7 (c5): p5/s2 p131/s1 p122/s2 p193/s1 p2/s1 p78/s1 p77/s1 p26/s1 p41/s1 p59/s2 p112/s2 p181/s1 p132/s1 p85/s2
Route #8 (c6): p44/s1 p199/s1 p90/s1 p179/s1
Route #9 (c9): p43/s2 p25/s3 p36/s2 p31/s3 p30/s3 p22/s3 p139/s3 p92/s3 p119/s3 p111/s2 p121/s2 p79/s3 p98/s3
Route #10 (c27): p165/s6 p157/s6 p152/s6 p17/s6 p145/s4 p163/s4 p28/s6 p29/s4 p191/s6 p175/s4
Route #11 (c11): p200/s4 p161/s4
Route #12 (c12): p160/s4 p7/s6 p154/s6 p148/s6 p140/s6 p130/s4 p197/s5 p199/s5 p57/s4 p164/s6 p161/s5 p179/s4 p10/s6
Route #13 (c17): p159/s6 p167/s5 p146/s6 p164/s5 p142/s6 p156/s6
Route #14 (c19): p151/s6 p137/s6 p183/s5 p55/s5 p184/s6 p8/s5 p162/s5 p91/s5 p32/s5 p120/s6 p185/s5 p177/s6 p69/s4 p125/s4 p169/s6
Route #15 (c20): p151/s5 p35/s6 p88/s5 p157/s5 p152/s5 p89/s5 p173/s5 p74/s6 p107/s5 p186/s6 p188/s4 p163/s5 p196/s4 p150/s5 p168/s4 p110/s4 p135/s5 p166/s5
Route #16 (c21): p165/s5 p171/s5 p195/s4 p198/s4 p138/s4 p65/s4 p145/s5 p62/s5 p194/s4 p118/s5 p105/s6 p117/s5 p147/s4 p170/s6 p123/s4 p115/s6
Route #17 (c23): p49/s5 p143/s6 p39/s6 p63/s4 p68/s6 p83/s5 p75/s5 p70/s4 p96/s4 p42/s5
Route #18 (c24): p160/s6 p159/s5 p167/s6 p146/s5 p86/s6 p81/s5 p181/s5 p142/s5 p156/s5
Route #19 (c25): p93/s6 p144/s4 p11/s5 p141/s4 p192/s5 p158/s4 p153/s4 p52/s4 p149/s4 p108/s5 p155/s5 p174/s6 p38/s6 p172/s6 p101/s4 p176/s6
Route #20 (c28): p45/s6 p6/s6 p178/s5 p37/s5 p34/s6 p187/s6
Route #21 (c29): p56/s6 p50/s4 p143/s4 p54/s4 p154/s4 p148/s4 p193/s4 p162/s4 p21/s4 p182/s5 p149/s6 p71/s6 p189/s4 p9/s5 p147/s6 p170/s4 p180/s6 p169/s4 p14/s4
Route #22 (c30): p27/s5 p144/s6 p48/s5 p141/s6 p84/s6 p158/s5 p153/s5 p46/s5 p100/s5 p190/s6 p155/s6 p87/s6 p150/s6 p168/s6 p102/s6 p166/s6
Cost 1191.878
