"""One small graph in every format: a triangle 1, 2, 3 with weights 2, 3, 4, and a lone vertex 4."""

SAMPLES = {
    "g.graph": "%% two weights a vertex\n 4 3 011 2\n"
    "9 9 2 2 3 4\n% note\n9 9 1 2 3 3\n9 9 1 4 2 3\n9 9\n",
    "blank.graph": "4 3 1\n2 2 3 4\n1 2 3 3\n1 4 2 3\n\n",
    "g.dimacs": "c a triangle\np cut 4 3\na 1 2 2\nc between\na 3 2 3\na 1 3 4\n",
    "g.max": "p max 4 6\nn 1 s\nn 3 t\na 1 2 2\na 2 1 2\na 2 3 3\na 3 2 3\na 1 3 4\na 3 1 4\n",
    "g.col": "p edge 4 3\ne 1 2 2\ne 2 3 3\ne 3 1 4\n",
    "g.mtx": "%MatrixMarket matrix coordinate real SYMMETRIC\n"
    "%\n\n 4 4 5\n1 1 -7\n2 1 2\n3 2 3.0\n3 1 4\n4 1 0\n",
    "general.mtx": "%%MatrixMarket matrix coordinate integer general\n"
    "4 4 6\n1 2 2\n2 1 2\n2 3 3\n3 2 3\n1 3 4\n3 1 4\n",
    "dense.mtx": "%%MatrixMarket matrix array real symmetric\n4 4\n0\n2\n4\n0\n0\n3\n0\n0\n0\n0\n",
    "out.g": "% sym posweighted\n% 3 4 4\n1 2 2 1300000001\n2 3  3 1300000002\n1\t3 4 1300000003\n",
    "g.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="n" for="node" attr.name="weight"><default>8</default></key>
  <key id="a" for="edge" attr.name="weight" attr.type="long"><default>2</default></key>
  <key id="b" for="edge" attr.name="weight" attr.type="double"/>
  <graph edgedefault="undirected">
    <edge source="1" target="2"/>
    <node id="1"><data key="y"><shape><node id="no"/></shape></data></node><node id="2"/>
    <node id="4"><graph edgedefault="directed"><node id="3"/></graph></node>
    <edge source="2" target="3"><data key="a">3</data></edge>
    <edge source="1" target="3"><data key="b"> 4.0 </data></edge>
  </graph>
</graphml>
""",
    "g.gml": """Creator "someone [else]"
graph
[
  # a comment
  node [ id -1 label "1" ] node [ id 7 label "2" graphics [ x 1 y 2 ] ]
  node [ id 8 label "&#51;" ] node [ id 9 label "4" ]
  edge [ source -1 target 7 value 2 ]
  edge [ source 7 target 8 value "3" ]
  edge [ target 8 source -1 value 4.0 ]
]
""",
    "g.json": """{"directed": false, "nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}],
"links": [{"source": 1, "target": 2, "weight": 2}, {"source": 2, "target": 3, "weight": 3},
{"source": 1, "target": 3, "weight": 4}]}
""",
    "g.m": """function mpc = triangle
mpc.version = '2';
%{
mpc.bus = [ 9 9 ];
%}
mpc.bus = [ % number, type, base
  1 3 135/sqrt(3); 2 1 135
  3, 1, 135;
  4 1 135;
  5 4 135;
];
mpc.branch = [
  1 2 0 0.1 0 2 0 0 0 0 1;
  1 4 0 0.1 0 9 0 0 0 0 0;
% 2 4 0 0.1 0 9 0 0 0 0 1;
  2 3 0 0.1 0 3 ...
      0 0 0 0 1;
  4 5 0 0.1 0 9 0 0 0 0 1;
  3 1 0 0.1 0 4 0 0 0 0 1;
];
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 16;
""",
}

TABLES = {
    "g.csv": 'Title\nid;from;to;weight\n# note\nL1;a;"b;c";2,5\nL2;a;d;3\n',
    "g.txt": "# FromNodeId ToNodeId w\n1 2 3\n2 3 4.5\n3 1 1e3\n",
    "g.edgelist": "1 2 {'weight': np.float64(2.5), 'a': 'b'}\n2 3 {'weight': 1}\n",
}

# Three pipes in a ring, fed by a pump that a control starts. P4 is shut for good.
WATER = """[TITLE]
Ring; of three
[JUNCTIONS]
;ID Elev Demand Pattern
 J1 10 5
 J2 10 4 night
 J3 10 9
[RESERVOIRS]
 R1 50
[TANKS]
 T1 60 1 0 2 10 0
[PIPES]
 P1 J1 J2 100 12 100 0 Open
 P2 J2 J3 100 12 100 0 CV
 P3 J3 J1 100 12 100 0 Closed
 P4 R1 J3 100 12 100 0 Closed
[PUMPS]
 U1 R1 J1 POWER 5
[VALVES]
 V1 J2 T1 12 TCV 1 0
[DEMANDS]
 J3 1
 J3 2 night
[STATUS]
 P3 Open
 U1 Closed
[PATTERNS]
 1 1 3
 night 0.25 0.75
 night 0.5
[CONTROLS]
LINK U1 OPEN AT TIME 1
[OPTIONS]
 Units LPS
 Demand Multiplier 10
[COORDINATES]
 J1 0 0
 J2 1 0
 J3 1 1
 R1 0 1
 T1 2 0
[END]
"""

ROADS = """<NUMBER OF NODES> 3
<NUMBER OF LINKS> 4
<END OF METADATA>
~ init_node term_node capacity length ;
1 2 100 6 ;
2 1 100 6 ;
2 3 50.5 4;
3 2 50.5 4;
"""
