export const vrplib = `NAME : four-k1
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 1 1
DEMAND_SECTION
1 0
2 4
3 5
4 6
DEPOT_SECTION
1
-1
EOF
`;

export const fleet = `NAME: fleet
TYPE: MDVRPTW
DIMENSION: 5
VEHICLES: 2
VEHICLES_MAX_DURATION: 90
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 0
3 10 0
4 20 0
5 40 0
DEMAND_SECTION
1 0
2 0
3 4
4 4
5 1
SERVICE_TIME_SECTION
1 0
2 0
3 1
4 2
5 3
TIME_WINDOW_SECTION
1 0 100
2 5 200
3 0 50
4 0 80
5 0 90
RELEASE_TIME_SECTION
1 0
2 0
3 0
4 30
5 0
PRIZE_SECTION
1 0
2 0
3 500
4 500
5 7
CAPACITY_SECTION
1 5
2 9
VEHICLES_DEPOT_SECTION
1 1
2 2
VEHICLES_FIXED_COST_SECTION
1 100
2 200
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 2
2 3
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 4
2 4 5
VEHICLES_RELOAD_DEPOT_SECTION
1 1
2
DEPOT_SECTION
1
2
EOF
`;

export const solomon = `TINY

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    100     0
    1      1      1      4     20     30     5
    2      3      4      5      0     10     5
`;

export const liLim = `2\t10\t0
0\t0\t0\t0\t0\t100\t0\t0\t0
1\t1\t1\t-4\t0\t90\t5\t2\t0
2\t3\t4\t4\t0\t90\t5\t0\t1
`;

export const orLibrary = `# two jobs
2 2
0 3 1 2
1 4 0 1
`;

export const taillard = `Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
2 2 11 22 6 6
Times
3 2
4 1
Machines
1 2
2 1
`;

export const vroom = {
  vehicles: [
    {
      id: 1,
      description: "Van",
      start_index: 0,
      end_index: 0,
      capacity: [4],
      skills: [7],
      time_window: [1000, 9000],
      breaks: [{ id: 1, service: 30, time_windows: [[1150, 2000]] }],
    },
  ],
  jobs: [
    { id: 1, location_index: 1, location: [5.1, 52.1], delivery: [2], setup: 5, service: 10, skills: [7], priority: 3 },
    { id: 2, location_index: 2, amount: [9] },
  ],
  shipments: [{ amount: [3], pickup: { id: 1, location_index: 1, setup: 5 }, delivery: { id: 1, location_index: 2 } }],
  matrices: {
    car: {
      durations: [
        [0, 100, 200],
        [110, 0, 120],
        [210, 130, 0],
      ],
      distances: [
        [0, 1000, 2000],
        [1100, 0, 1200],
        [2100, 1300, 0],
      ],
    },
  },
};

export const psplib = `************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  5
horizon                       :  12
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      3      0        7        2        7
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           5
   4        1          1           5
   5        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2  N 1
------------------------------------------------------------------------
  1      1     0       0    0    0
  2      1     3       2    0    4
  3      1     5       3    1    0
  4      1     4       1    1    2
  5      1     0       0    0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2  N 1
    4    2    6
************************************************************************
`;

/** The same project. */
export const patterson = `5 2
4 2
0 0 0 2 2 3
3 2 0 1 4
5 3 1 1 5
4 1 1 1 5
0 0 0 0
`;
