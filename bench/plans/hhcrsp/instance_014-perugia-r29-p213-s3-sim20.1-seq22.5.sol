Route #1 (c1): p2/s1 p106/s1 p36/s1 p204/s1 p117/s1 p136/s1 p176/s1 p153/s1 p55/s1
Route #2 (c2): p66/s2 p112/s2 p74/s2 p13/s2 p54/s2 p140/s2 p171/s2 p3/s2 p147/s2 p208/s2 p134/s2 p10/s2 p125/s2 p141/s2
Route #3 (c3): p65/s1 p98/s1 p12/s1 p145/s1 p172/s1 p80/s1 p131/s1 p114/s1 p42/s1
Route #4 (c4): p40/s1 p56/s1 p28/s1 p75/s1 p24/s1 p23/s1 p139/s1 p88/s1 p120/s1 p150/s1 p155/s1
Route #5 (c5): p200/s1 p22/s1 p79/s1 p209/s1 p101/s1 p154/s1 p203/s1 p152/s1
Route #6 (c6): p74/s1 p13/s1 p25/s1 p199/s1 p93/s1 p198/s1 p70/s1 p7/s1 p165/s1 p51/s1 p57/s1
Route #7 (c7): p14/s2 p40/s2 p20/s2 p64/s2 p28/s2 p24/s2 p146/s2 p139/s2 p76/s2 p148/s2 p35/s2 p119/s2 p113/s2
Route #8 (c8): p87/s1 p103/s1 p192/s1 p149/s1 p9/s1 p37/s1
Route #9 (c9): p62/s2 p102/s2 p95/s2 p167/s2 p71/s2 p210/s2 p190/s2 p191/s2 p100/s2
Route #10 (c10): p142/s1 p170/s1 p92/s1 p38/s1 p124/s1 p195/s1 p34/s1 p31/s1 p174/s1 p184/s1 p63/s1
Route #11 (c11): p33/s1 p160/s1 p162/s1 p69/s1 p171/s1 p99/s1 p147/s1 p123/s1 p180/s1 p10/s1 p125/s1
Route #12 (c12): p156/s2 p115/s2 p105/s2 p181/s2 p30/s2 p104/s2 p157/s2 p183/s2 p81/s2 p90/s2
Route #13 (c15): p112/s1 p163/s1 p82/s1 p100/s1
Route #14 (c16): p142/s2 p170/s2 p92/s2 p145/s2 p172/s2 p12/s2 p42/s2 p37/s2
Route #15 (c17): p52/s1 p53/s1 p201/s1 p132/s1 p77/s1 p54/s1 p151/s1 p164/s1 p29/s1 p208/s1 p134/s1 p43/s1 p48/s1 p15/s1
Route #16 (c18): p53/s2 p201/s2 p160/s2 p209/s2 p101/s2 p154/s2 p193/s2 p203/s2 p16/s2 p152/s2 p137/s2
Route #17 (c19): p62/s1 p102/s1 p71/s1 p27/s1 p6/s1 p5/s1 p46/s1
Route #18 (c20): p199/s2 p72/s2 p116/s2 p198/s2 p182/s2 p7/s2 p165/s2 p51/s2 p57/s2
Route #19 (c21): p175/s2 p133/s2 p108/s2 p126/s2 p129/s2 p213/s2 p83/s2 p158/s2 p130/s2 p169/s2 p32/s2 p19/s2
Route #20 (c22): p66/s1 p73/s1 p84/s1 p50/s1 p1/s1 p47/s1 p211/s1 p11/s1 p8/s1
Route #21 (c23): p106/s2 p173/s2 p36/s2 p204/s2 p44/s2 p117/s2 p78/s2 p107/s2 p89/s2 p166/s2 p161/s2
Route #22 (c24): p175/s1 p173/s1 p177/s1 p133/s1 p129/s1 p158/s1 p128/s1 p130/s1 p169/s1 p19/s1
Route #23 (c25): p87/s2 p41/s2 p103/s2 p179/s2 p168/s2 p149/s2 p49/s2 p9/s2 p189/s2 p114/s2 p110/s2 p39/s2 p55/s2
Route #24 (c27): p97/s1 p115/s1 p121/s1 p30/s1 p207/s1 p197/s1 p194/s1 p21/s1 p26/s1 p122/s1
Route #25 (c28): p127/s2 p94/s2 p73/s2 p109/s2 p135/s2 p50/s2 p96/s2 p47/s2 p211/s2 p111/s2 p11/s2 p8/s2
Route #26 (c29): p138/s2 p196/s2 p68/s2 p86/s2 p6/s2 p118/s2 p18/s2 p45/s2 p48/s2 p15/s2
Route #27 (c30): p144/s2 p67/s2 p65/s2 p98/s2 p91/s2 p207/s2 p178/s2 p21/s2 p184/s2 p205/s2 p63/s2
Route #28 (c31): p17/s1 p85/s1 p67/s1 p44/s1 p188/s1 p212/s1 p187/s1 p58/s1 p61/s1 p148/s1 p35/s1 p119/s1 p90/s1
Route #29 (c32): p41/s1 p185/s1 p186/s1 p4/s1 p206/s1 p202/s1 p59/s1 p110/s1
Route #30 (c33): p185/s2 p159/s2 p4/s2 p186/s2 p60/s2 p206/s2 p143/s2 p202/s2 p59/s2
Cost 1221
