import { describe, expect, it } from "vitest";
import { at, read, refusal, van, visit, window } from "../library/files.ts";

const withVisit = (rest, vehicle) => ({ vehicles: [van(vehicle)], visits: [visit("a", 1, rest)] });
const byMatrix = (profile) => ({
  places: [{ id: "p" }, { id: "q" }],
  profiles: { car: profile },
  vehicles: [{ id: "v", start: "p" }],
});

it("keeps one list for all the visits that allow the same vehicles", () => {
  const { visits } = read({
    vehicles: [van({ id: "bike" }), van({ count: 2 })],
    visits: [["van"], ["van"], ["van-2", "bike"]].map((allowedVehicles, x) => visit(`v${x}`, x, { allowedVehicles })),
  }).data;
  expect(visits.map(({ allowedVehicles }) => String(allowedVehicles))).toEqual(["1,2", "1,2", "0,2"]);
  expect(visits[1].allowedVehicles).toBe(visits[0].allowedVehicles);
});

describe("travel", () => {
  it("measures great circles with a speed and a detour, across the date line too", () => {
    const { profiles, points } = read({
      profiles: { van: { speedKmh: 36, detourFactor: 2 } },
      vehicles: [{ id: "v", start: { lat: 0, lon: 179.5 } }],
      visits: [{ id: "a", place: { lat: 0, lon: -179.5 } }],
    }).data;
    expect(profiles[0].distance(0, 1)).toBeCloseTo(2 * 111_195.08, 1);
    expect(profiles[0].duration(0, 1)).toBeCloseTo(22_239.016, 2);
    expect(points[2] - points[0]).toBeCloseTo(111_195.08, 1);
  });

  it("takes OSRM's answer whole, and a missing leg in either matrix as no road", () => {
    const answer = {
      code: "Ok",
      sources: [],
      destinations: [],
      distances: [
        [1, null],
        [7, 0],
      ],
      durations: [
        [2, 5],
        [2147483647, 0],
      ],
    };
    const [car] = read(byMatrix(answer)).data.profiles;
    expect([car.distance(0, 0), car.duration(0, 0), car.duration(0, 1), car.distance(1, 0)]).toEqual([
      1,
      2,
      Infinity,
      Infinity,
    ]);
  });

  it("makes equal coordinates one place", () => {
    const { data } = read({
      places: [{ id: "shop", ...at(1) }],
      vehicles: [van()],
      visits: [visit("a", 1), { id: "b", place: "shop" }],
    });
    expect(data.visits.map(({ place }) => place)).toEqual([0, 0]);
    expect(data.placeCount).toBe(2);
  });
});

describe("times", () => {
  const shifted = (start, opens, closes) =>
    read(withVisit({ timeWindows: window(opens, closes) }, { shift: { start } }));

  it.each([
    [1_800_000_000, 1_800_003_600, 1_800_007_200, 1_800_005_400],
    ["08:00", "9:00", "10:00:00", "09:30:00"],
    ["23:00", "24:00", "25:00", "24:30:00"],
    ["2027-03-24T08:00", "2027-03-24 09:00", "2027-03-24T10:00:00", "2027-03-24T09:30:00"],
    ["2027-03-24T08:00-05:30", "2027-03-24T14:30Z", "2027-03-24T16:30:00.000+0100", "2027-03-24T09:30:00-05:30"],
  ])("shifts %s to 0 and answers in its form", (start, opens, closes, halfway) => {
    const { data, notation } = shifted(start, opens, closes);
    expect(data).toEqual(shifted(0, 3600, 7200).data);
    expect(notation.times.write(5400)).toBe(halfway);
  });

  it("starts a shift at midnight by default", () => {
    const { data, notation } = read(
      withVisit({ timeWindows: [{ end: "2027-03-24T09:00+02:00" }], service: "PT1H30M" }),
    );
    expect(notation.times.write(data.vehicles[0].shift.start)).toBe("2027-03-24T00:00:00+02:00");
    expect(data.visits[0]).toMatchObject({ service: 5400, windows: window(0, 9 * 3600) });
  });

  it("sorts and merges windows", () => {
    const timeWindows = [...window(50, 60), ...window(0, 20), ...window(10, 15), ...window(20, 30)];
    expect(read(withVisit({ timeWindows })).data.visits[0].windows).toEqual([...window(0, 30), ...window(50, 60)]);
  });
});

it("takes null for an absent key", () => {
  expect(read(withVisit({ timeWindows: null }, { end: null }))).toEqual(read(withVisit({}, { end: undefined })));
});

it("expands a count, names load dimensions, and spreads a shipment's pin and prize over both ends", () => {
  const { vehicles, visits } = read({
    vehicles: [van({ id: "bike", capacity: { kg: 9, crates: 2 } }), van({ count: 2, costs: { perHour: 36 } })],
    visits: [visit("a", 1, { delivery: { crates: 1 }, allowedVehicles: ["van"] })],
    shipments: [
      {
        id: "s",
        amount: { kg: 3 },
        prize: 8,
        pickup: { place: at(1), pinnedVehicle: "van-2" },
        delivery: { place: at(2) },
      },
    ],
  }).data;
  expect(
    vehicles.map(({ id, capacity, distanceCost, durationCost }) => [id, ...capacity, distanceCost, durationCost]),
  ).toEqual([
    ["bike", 9, 2, 1, 0],
    ["van-1", Infinity, Infinity, 0, 0.01],
    ["van-2", Infinity, Infinity, 0, 0.01],
  ]);
  expect(visits).toMatchObject([
    { delivery: [0, 1], pickup: [0, 0], allowedVehicles: [1, 2] },
    { prize: 4, pinnedVehicle: 2, delivery: [0, 0], shipment: { role: "pickup", partner: 2, amount: [3, 0] } },
    { prize: 4, pinnedVehicle: 2, shipment: { role: "delivery", partner: 1 } },
  ]);
});

it.each([
  [{ vehicles: [], visits: [] }, "vehicles: there must be at least one vehicle"],
  [withVisit({ timeWindows: [] }), 'visits[0].timeWindows (id "a"): must not be empty'],
  [withVisit({ timeWindows: window(9, 3) }), '(id "a"): ends at 3, before it starts at 9'],
  [withVisit({ time_window: window(0, 1) }), 'unknown key "time_window"; did you mean "timeWindows"?'],
  [{ vehicles: [van()], visits: [visit("a", 1), visit("a", 2)] }, 'visits[1]: the visit id "a" is used twice'],
  [{ vehicles: [van({ count: 2 }), van({ id: "van-2" })] }, 'the vehicle id "van-2" is used twice'],
  [withVisit({ pinnedVehicle: "vam" }), 'there is no vehicle "vam"; did you mean "van"?'],
  [withVisit({ pinnedVehicle: "van" }, { count: 2 }), "is several vehicles"],
  [withVisit({ place: "nowhere" }), 'there is no place "nowhere"'],
  [withVisit({ place: { x: 1 } }), "give either x and y, or lat and lon"],
  [withVisit({ place: { lat: 1, lon: 1 } }), "for all places"],
  [withVisit({ place: { lat: 100, lon: 1 } }), 'place.lat (id "a"): must be at most 90'],
  [{ vehicles: [{ id: "v", start: { lat: 1, lon: 1 } }] }, "lat and lon need a speed"],
  [withVisit({ delivery: -1 }), "must be at least 0, found -1"],
  [withVisit({ delivery: [1, 2] }, { capacity: 3 }), "one form, which here is one number"],
  [withVisit({ delivery: { kgs: 1 } }, { capacity: { kg: 3 } }), 'did you mean "kg"?'],
  [withVisit({ release: "03/04/2027" }), '"03/04/2027" is not a time'],
  [withVisit({ release: "2027-02-30T08:00" }), "is not a time"],
  [withVisit({ release: "08:00" }, { shift: { start: 0 } }), "write all times in one form"],
  [withVisit({ latenessCostPerHour: 5 }), "needs timeWindows"],
  [byMatrix({ durations: [[0, 1], [1]] }), "profiles.car.durations[1]: expected 2 numbers"],
  [
    byMatrix({
      durations: [
        [0, "1"],
        [1, 0],
      ],
    }),
    "durations[0][1]: expected a number from 0",
  ],
  [{ ...withVisit(), formatVersion: 2 }, "needs a newer Baton"],
  [{ vehicles: [van()], profiles: { ...Array(101).fill({}) } }, "101 profiles is more than the limit of 100"],
  [{ vehicles: [van()], formatVersion: "1" }, 'formatVersion: expected 1, found "1"'],
  [{ vehicles: [van({ count: 1e9 })] }, "limit of 50,000"],
  [{ vehicles: [van()], visits: Array(50_001).fill(0) }, "50,001 stops is more than the limit of 50,000"],
  [byMatrix({ durations: Array(3001).fill([]) }), "limit of 3,000"],
])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));
