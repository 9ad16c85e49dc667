Instance name : lrc101
Authors       : pdptw 1.1.0
Date          : 2026-12-23
Reference     : 14 vehicles, distance 1708.80
Solution
Route 1 : 65 52 99 57 86 74
Route 2 : 27 31 85 102 89 91
Route 3 : 92 95 62 67 71 94 50 80
Route 4 : 82 11 15 16 9 10 13 17
Route 5 : 64 103 90 84 56 66
Route 6 : 72 36 38 41 40 43 37 35
Route 7 : 39 42 44 61 81 96 54 68
Route 8 : 69 98 88 53 78 60 100 70
Route 9 : 63 76 104 51 22 49 20 24
Route 10 : 14 47 12 73 106 79 46 55
Route 11 : 33 28 29 30 26 34 32 93
Route 12 : 59 75 87 97 58 77
Route 13 : 83 23 21 19 18 48 25 101
Route 14 : 5 45 2 7 6 8 3 1 105 4
