Route #1 (c1): p66/s1 p279/s2 p165/s1 p95/s2 p33/s1 p18/s1 p78/s1 p77/s1 p2/s1 p273/s2 p136/s1 p72/s1 p289/s2 p261/s2 p254/s1
Route #2 (c2): p111/s2 p121/s2 p59/s2 p112/s2 p263/s2 p85/s2
Route #3 (c3): p131/s1 p290/s1 p5/s2 p124/s3 p90/s1 p133/s3 p280/s1 p291/s1 p26/s1 p296/s3 p128/s3 p147/s2 p187/s3 p156/s3 p132/s1 p161/s1 p181/s3
Route #4 (c4): p282/s3 p67/s3 p82/s3 p97/s3 p20/s3 p255/s3 p285/s2 p265/s3 p129/s3 p19/s2 p104/s2 p278/s2 p126/s2 p174/s2 p266/s3 p150/s3 p191/s2 p79/s3
Route #5 (c5): p183/s2 p198/s1 p4/s1 p258/s1 p158/s2 p134/s1 p173/s1 p256/s2 p292/s2 p61/s2 p288/s2 p172/s2 p114/s1 p297/s2 p253/s2 p109/s1 p106/s2
Route #6 (c6): p43/s2 p16/s1 p283/s1 p284/s1 p36/s2 p270/s2 p142/s1
Route #7 (c7): p30/s3 p143/s3 p299/s3 p92/s3 p300/s3 p116/s3 p294/s3
Route #8 (c8): p139/s3 p22/s3 p31/s3 p197/s3 p119/s3 p64/s3 p98/s3 p99/s3
Route #9 (c10): p51/s3 p144/s3 p60/s3 p13/s1 p276/s3 p47/s3 p287/s3 p3/s3 p190/s1 p127/s2 p53/s2 p94/s1 p24/s2 p251/s3 p80/s2 p73/s3 p12/s3 p113/s1
Route #10 (c11): p159/s2 p44/s1 p281/s2 p298/s2 p260/s1 p199/s1 p286/s1 p293/s2 p259/s1 p272/s1 p274/s2
Route #11 (c14): p103/s1 p157/s1 p275/s2 p271/s1 p252/s2 p188/s2 p262/s1 p268/s2 p177/s2 p257/s2 p76/s2
Route #12 (c15): p41/s1
Route #13 (c19): p7/s6 p148/s5 p91/s5 p162/s6 p194/s6 p243/s4 p291/s4 p280/s5 p120/s6 p296/s6 p185/s6 p235/s4 p69/s4
Route #14 (c20): p50/s4 p56/s6 p283/s6 p54/s4 p233/s5 p299/s4 p240/s5 p217/s6 p245/s4
Route #15 (c21): p208/s4 p209/s6 p223/s5 p105/s6 p232/s4 p221/s6 p213/s6 p270/s6
Route #16 (c22): p167/s5 p205/s5 p237/s5 p281/s6 p298/s4 p222/s6 p220/s5 p164/s4 p10/s6
Route #17 (c23): p246/s6 p212/s5 p160/s6 p57/s4 p227/s6 p225/s4 p224/s6
Route #18 (c24): p152/s6 p249/s4 p11/s5 p74/s6 p141/s6 p192/s4 p186/s6 p241/s5 p292/s4 p219/s4 p262/s4 p87/s6 p278/s5 p266/s6 p29/s4
Route #19 (c25): p35/s6 p215/s5 p228/s4 p214/s4 p204/s6 p275/s6 p17/s6 p153/s6 p100/s5 p248/s6 p28/s6 p108/s5 p206/s6 p235/s5 p170/s6 p175/s4 p226/s5
Route #20 (c26): p208/s6 p209/s4 p284/s6 p233/s6 p34/s6 p223/s6 p140/s6 p32/s5 p130/s4 p227/s5 p225/s5 p224/s4
Route #21 (c27): p178/s5 p234/s5 p205/s6 p237/s6 p210/s5 p146/s4 p203/s5 p260/s4 p222/s4 p220/s6 p75/s5 p294/s4
Route #22 (c28): p290/s6 p210/s4 p83/s5 p68/s6 p203/s6 p81/s5 p179/s6 p272/s5 p201/s5
Route #23 (c30): p202/s5 p250/s4 p279/s4 p55/s5 p8/s5 p71/s6 p21/s4 p149/s5 p200/s5 p268/s4 p289/s5 p261/s5 p117/s5 p169/s5 p257/s5 p115/s6 p14/s4
Route #24 (c31): p39/s6 p49/s5 p45/s6 p86/s6 p6/s6 p37/s5 p243/s5 p286/s6 p293/s5 p259/s6 p274/s6 p201/s4 p96/s4
Route #25 (c32): p137/s6 p282/s6 p269/s5 p264/s4 p62/s5 p145/s4 p295/s5 p277/s6 p9/s5 p206/s5 p166/s6 p123/s4 p226/s4
Route #26 (c33): p246/s4 p212/s6
Route #27 (c34): p238/s5 p88/s5 p231/s4 p93/s6 p65/s4 p52/s4 p207/s4 p244/s4 p138/s4 p84/s6 p256/s6 p107/s5 p211/s4 p101/s4 p218/s4 p196/s5 p176/s6 p110/s4 p229/s5 p230/s5
Route #28 (c35): p27/s5 p249/s6 p89/s5 p258/s4 p48/s5 p216/s6 p287/s6 p242/s6 p248/s5 p155/s6 p239/s6 p236/s6 p267/s5 p163/s6 p135/s5 p254/s4 p125/s4
Route #29 (c36): p234/s6 p63/s4 p240/s4 p217/s5 p300/s5 p263/s5 p245/s5
Route #30 (c37): p202/s4 p250/s5 p255/s4 p285/s5 p265/s4 p273/s4 p232/s5 p221/s4 p118/s5 p213/s5 p42/s5 p70/s4
Route #31 (c39): p238/s4 p231/s6 p171/s6 p195/s5 p276/s4 p216/s5 p242/s4 p46/s5 p239/s5 p236/s4 p38/s6 p251/s4 p247/s5 p102/s6 p229/s4 p230/s4
Route #32 (c40): p154/s4 p215/s6 p228/s6 p214/s6 p204/s5 p207/s6 p244/s5 p271/s6 p241/s4 p252/s6 p219/s5 p211/s6 p288/s5 p218/s5 p247/s4 p297/s4 p253/s5
Route #33 (c13): p122/s2 p25/s3 p151/s1 p193/s2 p269/s2 p264/s2 p182/s2 p184/s3 p295/s1 p277/s2 p40/s3 p189/s1 p23/s2 p267/s3 p15/s2 p168/s3 p1/s2 p58/s2 p180/s3
Cost 1556.942
