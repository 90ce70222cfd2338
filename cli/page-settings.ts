/** What the server tells the planner's page. */
export interface PageSettings {
  /** The URL of the stack that jobs run on. Absent when they run on this machine. */
  stack?: string;
  tiles?: { url: string; credit?: string };
}

/** Of the files in `examples`, those that the page offers. */
export const EXAMPLES = [
  { file: "deliveries.xlsx", title: "Deliveries", about: "A workbook of stops and vehicles" },
  { file: "stops.csv", title: "A list of stops", about: "With no fleet yet" },
  { file: "orders.xlsx", title: "Orders", about: "A workbook of jobs and machines" },
  { file: "joinery.json", title: "A joinery's week", about: "With shifts, setups and due dates" },
  { file: "machine-shop.json", title: "A machine shop", about: "With operators and quantities" },
];
