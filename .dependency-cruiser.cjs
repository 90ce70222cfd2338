/** Each row may import only from the rows below it, and not from its own row's other folder. */
const LAYERS = [
  ["cli"],
  ["infra"],
  ["functions"],
  ["core/library"],
  ["core/routing", "core/jobshop"],
  ["core/report"],
  ["core/engine"],
  ["core/input"],
];

const layerRules = LAYERS.flatMap((row, level) =>
  row.flatMap((folder) => {
    const above = LAYERS.slice(0, level + 1)
      .flat()
      .filter((other) => other !== folder);
    if (above.length === 0) return [];
    return {
      name: "imports-point-down",
      severity: "error",
      from: { path: `^${folder}/` },
      to: { path: `^(${above.join("|")})/` },
    };
  }),
);

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: "no-circle-between-folders",
      severity: "error",
      scope: "folder",
      from: { path: "^core/" },
      to: { circular: true },
    },
  ],
  options: {
    // The TypeScript compiler that we use has no API to parse with.
    parser: "swc",
    tsPreCompilationDeps: true,
    exclude: { path: ["node_modules", "\\.built\\.ts$", "/(search|precedence)/kernel/(?!contract)"] },
  },
};
