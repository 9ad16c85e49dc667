Instance name : lrc107
Authors       : pdptw 1.1.0
Date          : 2026-12-23
Reference     : 11 vehicles, distance 1230.14
Solution
Route 1 : 61 81 106 90
Route 2 : 92 95 62 84 85 63 51 76 89 80
Route 3 : 82 99 87 59 75 97 58 77
Route 4 : 11 12 14 47 17 16 15 13 9 10
Route 5 : 72 71 93 94 67 50 96 54
Route 6 : 64 19 25 23 21 18 48 49 20 56 91 102
Route 7 : 41 38 39 42 44 43 40 37 35 36
Route 8 : 65 83 52 86 74 105 57 24 22 66
Route 9 : 31 29 27 28 26 30 32 34 33 101
Route 10 : 69 98 88 53 78 73 79 60 70 68
Route 11 : 2 6 7 103 8 5 3 1 45 46 4 100 55 104
