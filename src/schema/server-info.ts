import { Field, Int, ObjectType } from "type-graphql";
import { DateTime } from "./scalars.js";

@ObjectType({ description: "A server's version, clock and settings for clients." })
export class ServerInfo {
  @Field(() => String, { description: "Movelake's version." })
  version!: string;

  @Field(() => DateTime, { description: "The time by the server's clock." })
  now!: number;

  @Field(() => String, {
    nullable: true,
    description: "The `server.baseMap` setting: the URL of a MapLibre style, or of raster tiles with `{z}/{x}/{y}`.",
  })
  baseMap!: string | null;

  @Field(() => Int, { description: "The most rows in one list of an answer." })
  maxRows!: number;

  @Field(() => Int, { description: "The most windows in one question." })
  maxWindows!: number;
}
