Route #1 (c15): p148/s2 p180/s1 p47/s1 p193/s1 p272/s1 p56/s2 p275/s2 p78/s2 p278/s1 p41/s2 p265/s1 p270/s2 p103/s1 p147/s2 p66/s1 p197/s2 p285/s2
Route #2 (c3): p129/s3 p40/s3
Route #3 (c8): p18/s1 p286/s1 p84/s1
Route #4 (c13): p43/s2 p42/s3 p12/s2 p181/s1 p297/s2 p296/s1 p137/s3 p128/s2 p293/s1 p131/s3 p168/s1 p7/s3 p257/s2 p192/s3 p21/s3 p46/s1 p107/s1 p58/s2
Route #5 (c14): p151/s3 p70/s3 p292/s3 p98/s2 p267/s3 p282/s2 p176/s3 p259/s3 p111/s2 p5/s3 p22/s3 p73/s2 p266/s3
Route #6 (c1): p134/s2 p31/s2 p262/s1 p139/s1 p189/s1 p256/s2 p13/s2 p150/s2 p75/s1 p290/s2 p284/s2 p38/s1
Route #7 (c9): p294/s2 p279/s1 p280/s2 p289/s1 p62/s2 p281/s1 p258/s2 p90/s1 p3/s2 p196/s1 p191/s2 p164/s2 p157/s2 p271/s1 p55/s1
Route #8 (c10): p255/s1 p120/s2 p251/s1 p288/s1 p287/s3 p263/s2 p123/s3 p17/s3 p166/s1 p174/s2 p252/s3 p19/s1 p82/s1 p101/s1 p61/s1 p67/s3 p100/s1 p89/s2 p92/s1 p133/s3 p105/s1
Route #9 (c18): p125/s1 p33/s1 p300/s2 p299/s1 p175/s1 p15/s1 p97/s2 p77/s1 p283/s1 p71/s2 p48/s1 p184/s1 p11/s2 p106/s1 p298/s2 p171/s2 p276/s2
Route #10 (c2): p182/s3 p81/s3 p260/s3 p291/s3 p169/s3 p277/s3 p93/s3 p274/s3 p261/s3 p254/s3 p99/s3 p30/s3 p158/s3 p53/s3
Route #11 (c4): p273/s2 p264/s3 p253/s2 p104/s2 p60/s3 p268/s3 p142/s3 p160/s2 p295/s3 p25/s3 p59/s3 p269/s3 p57/s3 p110/s2
Route #12 (c19): p294/s6 p14/s4 p234/s4 p264/s6 p253/s6 p289/s4 p227/s4 p268/s6 p221/s6 p235/s6 p63/s5 p153/s6 p265/s5 p270/s6 p156/s4 p213/s4 p210/s6 p225/s4
Route #13 (c21): p85/s4 p109/s4 p229/s4 p259/s4 p246/s5 p34/s5 p185/s5 p124/s5 p4/s4 p173/s5
Route #14 (c22): p208/s5 p229/s5 p162/s5 p278/s5 p275/s4 p2/s5 p214/s5 p226/s5 p1/s4 p44/s4
Route #15 (c23): p8/s5 p177/s5 p122/s6 p52/s4 p161/s6 p95/s6 p256/s5 p26/s6 p88/s6 p163/s4 p141/s5 p237/s5 p240/s6 p155/s4 p290/s5 p284/s4 p32/s5 p212/s6 p250/s6 p243/s4
Route #16 (c24): p219/s6 p239/s4 p222/s5 p50/s6 p10/s5 p262/s5 p238/s5 p216/s6 p206/s6 p252/s6 p87/s6 p236/s6 p74/s5 p51/s5 p248/s6
Route #17 (c25): p154/s6 p273/s5 p234/s6 p65/s5 p279/s4 p280/s6 p118/s6 p86/s6 p272/s4 p281/s4 p207/s6 p230/s4 p114/s6 p242/s4 p277/s5 p218/s5 p220/s4 p241/s4 p199/s6 p116/s5 p271/s4
Route #18 (c27): p108/s4 p219/s5 p239/s6 p222/s6 p297/s4 p178/s4 p296/s6 p194/s6 p27/s5 p201/s4 p187/s5 p242/s5 p223/s4 p36/s4 p179/s6 p200/s5 p274/s5 p228/s6 p245/s5 p231/s4
Route #19 (c28): p232/s6 p215/s5 p54/s4 p300/s4 p24/s6 p170/s6 p205/s5 p211/s5 p217/s4 p136/s5 p201/s5 p112/s5 p145/s6 p195/s6 p218/s4 p220/s5 p241/s6 p80/s6 p28/s6 p72/s5
Route #20 (c30): p208/s4 p115/s4 p149/s5 p186/s6 p288/s5 p249/s6 p244/s6 p263/s4 p146/s5 p68/s5 p282/s6 p152/s5 p183/s6 p246/s4 p248/s4 p266/s4 p143/s4
Route #21 (c33): p117/s6 p232/s4 p215/s6 p45/s4 p291/s4 p205/s4 p211/s6 p172/s5 p217/s5 p223/s6 p76/s4 p228/s4 p245/s4 p231/s6
Route #22 (c34): p292/s5 p238/s4 p267/s6 p216/s5 p206/s4 p237/s6 p240/s5 p212/s4 p250/s4
Route #23 (c35): p286/s6 p83/s6 p236/s4 p9/s5 p243/s5
Route #24 (c36): p202/s5 p247/s5 p20/s6 p140/s5 p299/s6 p102/s5 p94/s5 p165/s6 p39/s4 p135/s4 p204/s6 p209/s6 p283/s4 p261/s5 p126/s5 p254/s6 p224/s5 p233/s5 p276/s5
Route #25 (c37): p203/s5 p127/s4 p251/s5 p49/s5 p249/s4 p244/s4 p287/s4 p113/s6 p132/s4 p214/s6 p35/s6 p130/s6 p257/s6 p293/s5 p121/s5 p285/s4
Route #26 (c38): p203/s4 p255/s6 p91/s4 p260/s4 p159/s6 p37/s4 p23/s5 p6/s5 p227/s6 p119/s5 p207/s4 p230/s6 p258/s5 p144/s5 p295/s6 p226/s4 p64/s4 p96/s6 p269/s6 p213/s5 p210/s5 p225/s6
Route #27 (c39): p202/s4 p190/s4 p247/s6 p198/s6 p138/s4 p16/s5 p79/s4 p221/s4 p235/s4 p204/s5 p209/s5 p188/s4 p69/s6 p167/s4 p29/s4 p224/s4 p233/s6 p298/s6
Cost 1591.986
