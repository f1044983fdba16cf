Route #1 (c1): p33/s1 p181/s1 p22/s1 p21/s1 p49/s1 p251/s1 p112/s1 p134/s1 p122/s1
Route #2 (c2): p82/s2 p102/s2 p71/s2 p155/s2 p14/s2 p223/s2 p56/s2 p131/s2 p209/s2 p206/s2 p160/s2 p60/s2 p42/s2 p2/s2 p174/s2
Route #3 (c3): p77/s1 p244/s1 p105/s1 p65/s1 p194/s1 p237/s1 p162/s1
Route #4 (c4): p246/s1 p219/s1 p136/s1 p161/s1 p79/s1 p166/s1 p199/s1 p93/s1 p39/s1
Route #5 (c5): p62/s2 p205/s2 p30/s2 p101/s2 p235/s2 p231/s2 p243/s2 p262/s2 p266/s2 p46/s2 p242/s2 p250/s2 p249/s2 p143/s2
Route #6 (c6): p54/s1 p114/s1 p189/s1 p29/s1 p68/s1 p89/s1 p126/s1 p169/s1 p144/s1 p153/s1 p94/s1
Route #7 (c7): p187/s1 p96/s1 p5/s1 p6/s1 p40/s1 p23/s1 p58/s1 p267/s1 p75/s1 p238/s1 p240/s1
Route #8 (c8): p234/s1 p220/s1 p9/s1 p146/s1 p245/s1 p41/s1 p226/s1 p81/s1 p120/s1
Route #9 (c10): p180/s2 p44/s2 p116/s2 p252/s2 p117/s2 p127/s2 p232/s2 p15/s2 p125/s2 p238/s2 p236/s2
Route #10 (c11): p224/s1 p210/s1 p3/s1 p117/s1 p56/s1 p130/s1 p164/s1 p254/s1 p192/s1 p147/s1 p4/s1 p8/s1
Route #11 (c12): p82/s1 p38/s1 p57/s1 p215/s1 p140/s1 p186/s1 p18/s1 p204/s1 p36/s1 p258/s1 p207/s1 p256/s1 p123/s1
Route #12 (c13): p70/s1 p124/s1 p201/s1 p129/s1 p229/s1 p182/s1 p196/s1 p247/s1 p135/s1 p183/s1
Route #13 (c14): p12/s2 p138/s2 p218/s2 p142/s2 p264/s2 p27/s2 p179/s2 p118/s2 p255/s2 p148/s2 p170/s2
Route #14 (c15): p104/s2 p99/s2 p52/s2 p215/s2 p57/s2 p263/s2 p195/s2 p177/s2 p86/s2 p51/s2 p185/s2 p198/s2 p207/s2 p256/s2
Route #15 (c16): p63/s1 p163/s1 p150/s1 p111/s1 p158/s1 p106/s1 p103/s1 p225/s1 p143/s1 p48/s1
Route #16 (c18): p213/s1 p45/s1 p221/s1 p270/s1 p253/s1 p157/s1 p92/s1 p127/s1 p15/s1 p190/s1 p185/s1 p88/s1 p11/s1 p26/s1
Route #17 (c19): p260/s2 p248/s2 p217/s2 p265/s2 p152/s2 p21/s2 p239/s2 p78/s2 p268/s2 p257/s2 p200/s2
Route #18 (c21): p55/s1 p101/s1 p119/s1 p259/s1 p197/s1 p50/s1 p98/s1 p241/s1 p191/s1 p46/s1 p19/s1 p233/s1 p69/s1 p269/s1
Route #19 (c25): p61/s2 p114/s2 p34/s2 p168/s2 p1/s2 p24/s2 p96/s2 p6/s2 p28/s2 p176/s2 p66/s2 p193/s2 p84/s2 p17/s2
Route #20 (c26): p87/s2 p31/s2 p80/s2 p246/s2 p91/s2 p161/s2 p136/s2 p126/s2 p20/s2 p53/s2 p74/s2 p214/s2 p43/s2 p149/s2
Route #21 (c27): p110/s2 p64/s2 p35/s2 p188/s2 p90/s2 p83/s2 p10/s2 p154/s2 p16/s2 p137/s2 p173/s2
Route #22 (c28): p32/s2 p167/s2 p216/s2 p100/s2 p95/s2 p202/s2 p13/s2 p59/s2 p212/s2 p145/s2 p132/s2 p7/s2
Route #23 (c29): p70/s2 p151/s2 p128/s2 p211/s2 p113/s2 p172/s2 p67/s2 p175/s2 p121/s2 p178/s2 p165/s2 p72/s2 p73/s2
Route #24 (c31): p107/s2 p76/s2 p141/s2 p181/s2 p108/s2 p208/s2 p37/s2 p230/s2 p122/s2 p139/s2
Route #25 (c32): p180/s1 p109/s1 p203/s1 p115/s1 p133/s1 p13/s1 p47/s1 p159/s1 p227/s1 p85/s1 p184/s1
Route #26 (c33): p171/s1 p156/s1 p167/s1 p216/s1 p100/s1 p228/s1 p222/s1 p97/s1 p261/s1 p25/s1 p193/s1 p84/s1
Cost 1242.333
