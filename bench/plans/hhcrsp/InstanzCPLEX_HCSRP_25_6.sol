Route #1 (c3): p22/s5 p25/s4 p6/s6 p10/s6
Route #2 (c4): p7/s6 p18/s4 p20/s6 p19/s4 p17/s6 p21/s5 p23/s4 p24/s6 p14/s4
Route #3 (c5): p11/s5 p8/s5 p18/s5 p20/s5 p19/s6 p9/s5 p21/s6
Route #4 (c1): p5/s2 p16/s1 p25/s2 p22/s1 p2/s1 p4/s1 p13/s1 p3/s3 p23/s3 p15/s2 p24/s3 p12/s3 p1/s2
Cost 440.929
