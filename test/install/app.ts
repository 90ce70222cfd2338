import { App, Stack } from "aws-cdk-lib";
import { Baton } from "baton-solver/cdk";

const app = new App({ outdir: "cdk.out" });
new Baton(new Stack(app, "Planning"), "Baton", { models: ["vans.ts"] });
app.synth();
