"""Grade books as the platforms export them. Each has the item tiny, out of 90, and an essay."""

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (11),Tiny (12),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,20.00,90.00,(read only)
"Oak, Ann",7001,B100,aoak,Botany,15.00,,75
"Elm, Bo",7002,B101,belm,Botany,EX,30.00,33
"Ash, Cy",7003,B102,cash,Botany,-1.50,81.00,72
"Student, Test",7999,,5c1f09,Botany,,,
"""
CANVAS_SPLIT = """\
LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Essay (11),Tiny (12)
    Points Possible,,,,,,20.00,90.00
Oak,Ann,7001,B100,aoak,Botany,15.00,
Elm,Bo,7002,B101,belm,Botany,EX,30.00
Ash,Cy,7003,B102,cash,Botany,12.00,81.00
Student,Test,7999,,5c1f09,Botany,,
"""
MOODLE = """\
First name,Last name,ID number,Email address,Assignment: Essay (Real),Assignment: tiny (Real),\
Assignment: tiny (Percentage),Course total (Real),Last downloaded from this course
Ann,Oak,,ann@example.org,15.00,-,-,15.00,1767225600
Bo,Elm,B101,bo@example.org,-,30.00,33.33 %,30.00,1767225600
Cy,Ash,B102,cy@example.org,12.00,81.00,90.00 %,93.00,1767225600
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Essay [Total Pts: 20 Score] |65"\t\
"tiny [Total Pts: 90 Score] |66"
"Oak"\t"Ann"\t"aoak"\t""\t"15.00"\t""
"Elm"\t"Bo"\t"belm"\t""\t"Needs Grading"\t"30.00"
"Ash"\t"Cy"\t"cash"\t""\t"12.00"\t"81.00"
"Ash_PreviewUser"\t"Jo"\t"jash_previewuser"\t""\t""\t""
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,Email,Essay Points Grade <Numeric MaxPoints:20>,\
tiny Points Grade <Numeric MaxPoints:90 Weight:10>,End-of-Line Indicator
#00100,#aoak,Oak,Ann,ann@example.org,15,,#
#,#belm,Elm,Bo,bo@example.org,,30,#
#00102,#cash,Ash,Cy,cy@example.org,12,81,#
"""
GOOGLE = """\
Last Name,First Name,Email Address,Overall grade,Essay,tiny
Date,,,,"Mar 3, 2026","Mar 9, 2026"
Points,,,,20,90
Class average,,,60%,13.5,55.5
Oak,Ann,ann@example.org,75%,15,
Elm,Bo,bo@example.org,33%,,30
Ash,Cy,cy@example.org,84%,12,81
"""
