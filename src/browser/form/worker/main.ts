// Validates records as `validate --shacl` does, and frames them as `frame` does, off the thread that the user types on.
import * as ajv2019 from "ajv/dist/2019.js";
import * as ajv2020 from "ajv/dist/2020.js";
import * as ajv07 from "ajv/dist/ajv.js";
import draft06 from "ajv/dist/refs/json-schema-draft-06.json" with { type: "json" };
import formats from "ajv-formats";
import { PACKAGES } from "../packages.js";
import { causeOf } from "../record.js";
import { checkRecord } from "./check-record.js";
import { loading, reply } from "./clock.js";
import type { Answer, FileToFrame, Framed, Question } from "./messages.js";
import { fetchProfiles, type Profiles } from "./profiles.js";

PACKAGES.set("ajv/dist/2019.js", { default: ajv2019.Ajv2019 })
  .set("ajv/dist/2020.js", { default: ajv2020.Ajv2020 })
  .set("ajv/dist/ajv.js", { default: ajv07.Ajv })
  .set("ajv/dist/refs/json-schema-draft-06.json", draft06)
  .set("ajv-formats", formats);

let profiles: Profiles | undefined;

async function answer(asked: Question | FileToFrame): Promise<Answer | Framed> {
  reply("working");
  profiles ??= await fetchProfiles(asked.setting);
  if (!("fileName" in asked)) return checkRecord(asked, profiles);
  return (await loading(() => import("./frame-file.js"))).frameFile(asked, profiles);
}

addEventListener("message", ({ data }: MessageEvent<Question | FileToFrame>) => {
  answer(data).then(
    (result) => reply({ result }),
    (thrown) => reply({ failure: causeOf(thrown) }),
  );
});
