import { once } from "node:events";
import { constants, getPriority, setPriority } from "node:os";
import { messageOf, UserError } from "../base/errors.js";
import { trainModels } from "../ml/train.js";
import { openLake } from "./adapters.js";
import type { TrainingReply, TrainingRequest } from "./training.js";

async function answer({ config, feed, kind, options }: TrainingRequest): Promise<TrainingReply> {
  try {
    const lake = await openLake(config, { create: false });
    return { models: await trainModels(lake, feed, kind, options).finally(() => lake.close()) };
  } catch (error) {
    if (error instanceof UserError) return { code: error.code, text: error.message };
    return { code: undefined, text: (error instanceof Error && error.stack) || messageOf(error) };
  }
}

// Recording and answering come first. Only root may raise a priority, so one that is already lower stays.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
process.once("disconnect", () => process.exit(1));
const [request] = (await once(process, "message")) as [TrainingRequest];
process.send!(await answer(request), () => process.exit(0));
