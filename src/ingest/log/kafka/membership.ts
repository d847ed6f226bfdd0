import kafkajs from "kafkajs";
import { sleep } from "../../../base/lifecycle.js";
import { SECOND } from "../../../base/time.js";
import { type Address, Client, typeOf } from "./client.js";
import type { KafkaSettings } from "./settings.js";
import type { Topic } from "./topics.js";

/** Partitions by the name of their topic. */
export type Assignment = Record<string, number[]>;

/** What each member tells the leader: its topics as it sees them. A change of these starts a rebalance. */
type Offer = [name: string, id: string, partitionCount: number][];

const { MemberAssignment, MemberMetadata } = kafkajs.AssignerProtocol;
const PROTOCOL = "movelake-round-robin";
const REJOIN = ["REBALANCE_IN_PROGRESS", "ILLEGAL_GENERATION", "UNKNOWN_MEMBER_ID"];

/** Whether an error only says that the group has moved on, and must be joined again. */
export function callsForRejoin(error: unknown): boolean {
  return REJOIN.includes(typeOf(error) ?? "");
}

/** Deals each partition to one of the members that read its topic: in a rolling restart, their feeds may differ. */
export function dealPartitions(offers: ReadonlyMap<string, Offer>): Map<string, Assignment> {
  const members = [...offers.keys()].sort();
  const hands = new Map(members.map((member) => [member, new Map<string, number[]>()]));
  const countOf = (member: string, topic: string): number =>
    offers.get(member)!.find(([name]) => name === topic)?.[2] ?? 0;
  let turn = 0;
  for (const topic of new Set([...offers.values()].flat().map(([name]) => name))) {
    for (let partition = 0; ; partition++) {
      const takers = members.filter((member) => partition < countOf(member, topic));
      if (takers.length === 0) break;
      const hand = hands.get(takers[turn++ % takers.length]!)!;
      hand.set(topic, [...(hand.get(topic) ?? []), partition]);
    }
  }
  return new Map([...hands].map(([member, hand]) => [member, Object.fromEntries(hand)]));
}

/** One sink's place in the consumer group. */
export class Membership {
  private memberId = "";
  private generationId = -1;
  private coordinator: Address | undefined;

  constructor(private readonly settings: KafkaSettings) {}

  async join(client: Client, topics: readonly Topic[]): Promise<Assignment> {
    const { group: groupId, sessionTimeoutMs } = this.settings;
    const { coordinator } = await client.callAny((broker) =>
      broker.findGroupCoordinator({ groupId, coordinatorType: 0 }),
    );
    this.coordinator = coordinator;
    const offer: Offer = topics.map(({ name, id, leaders }) => [name, id, leaders.length]);
    const userData = Buffer.from(JSON.stringify(offer));
    const metadata = MemberMetadata.encode({ version: 0, topics: topics.map(({ name }) => name), userData });
    const timeouts = { sessionTimeout: sessionTimeoutMs, rebalanceTimeout: sessionTimeoutMs };
    const { memberAssignment } = await this.forgettingIfUnknown(() =>
      client.call(
        coordinator,
        async (broker) => {
          const groupProtocols = [{ name: PROTOCOL, metadata }];
          const joined = await broker.joinGroup({ groupId, memberId: this.memberId, ...timeouts, groupProtocols });
          const { memberId, generationId } = joined;
          this.memberId = memberId;
          this.generationId = generationId;
          // Only the leader is told of the members.
          const offers = joined.members.map(({ memberId, memberMetadata }): [string, Offer] => [
            memberId,
            JSON.parse(MemberMetadata.decode(memberMetadata)!.userData.toString()) as Offer,
          ]);
          const groupAssignment = [...dealPartitions(new Map(offers))].map(([memberId, assignment]) => ({
            memberId,
            memberAssignment: MemberAssignment.encode({ version: 0, assignment, userData: Buffer.alloc(0) }),
          }));
          return broker.syncGroup({ groupId, memberId, generationId, groupAssignment });
        },
        2 * sessionTimeoutMs + 10 * SECOND,
      ),
    );
    return MemberAssignment.decode(memberAssignment)?.assignment ?? {};
  }

  /** Sends heartbeats until `signal` aborts. Rejects when the group has moved on. */
  async stayAlive(client: Client, signal: AbortSignal): Promise<void> {
    const beat = { groupId: this.settings.group, memberId: this.memberId, groupGenerationId: this.generationId };
    while (!signal.aborted) {
      await this.forgettingIfUnknown(() => client.call(this.coordinator!, (broker) => broker.heartbeat(beat)));
      await sleep(Math.min(3 * SECOND, this.settings.sessionTimeoutMs / 6), signal);
    }
  }

  /** For those who watch the group's lag. A sink resumes from the lake's offsets, never from these. */
  async reportProgress(client: Client, topic: string, partition: number, offset: number): Promise<void> {
    const member = { groupId: this.settings.group, memberId: this.memberId, groupGenerationId: this.generationId };
    const topics = [{ topic, partitions: [{ partition, offset: String(offset) }] }];
    await client.call(this.coordinator!, (broker) => broker.offsetCommit({ ...member, topics }));
  }

  /** Saves the others the wait for this member's session to run out. */
  async leave(): Promise<void> {
    if (!this.coordinator || this.memberId === "") return;
    const client = new Client(this.settings);
    const member = { groupId: this.settings.group, memberId: this.memberId };
    await client.call(this.coordinator, (broker) => broker.leaveGroup(member), 3 * SECOND).catch(() => undefined);
    client.close();
  }

  private async forgettingIfUnknown<T>(request: () => Promise<T>): Promise<T> {
    try {
      return await request();
    } catch (error) {
      if (typeOf(error) === "UNKNOWN_MEMBER_ID") this.memberId = "";
      throw error;
    }
  }
}
