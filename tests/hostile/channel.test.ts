import { expect, test } from "vitest";
import { randomBytes, toUtf8 } from "../../crypto/bytes.ts";
import { decodeFrame } from "../../crypto/frames.ts";
import { answerHello, checkProof, Greeting, hasPairingMac, makeProof } from "../../crypto/handshake.ts";
import { isCanonicalSignature, isStrongPoint } from "../../crypto/key-checks.ts";
import { generateWebCryptoKey, signerFrom } from "../../crypto/signer.ts";
import { welcomeStatement } from "../../crypto/statements.ts";
import { verifierFor } from "../../crypto/verify.ts";

const player = signerFrom(await generateWebCryptoKey());
const remote = signerFrom(await generateWebCryptoKey());
const BAD_WELCOME = { code: "bad-welcome", message: expect.stringContaining("paired browser") };

async function greeted(secret?: Uint8Array) {
  const greeting = new Greeting(remote.publicKey, player.publicKey, secret);
  return { greeting, ...(await answerHello(player, greeting.hello)) };
}

async function connected() {
  const { greeting, welcome, channel } = await greeted();
  return { atRemote: await greeting.accept(welcome), atPlayer: channel };
}

test.each([
  ["1 2 3", "next next next"],
  ["1 1 2 1 2 3", "next repeat next repeat repeat next"],
  ["2 1", "gap gap"],
  ["1 3 2 3 4 1", "next gap gap gap gap repeat"],
])("frames %s are judged %s", async (order, verdicts) => {
  const { atRemote, atPlayer } = await connected();
  const frames = [1, 2, 3, 4].map((byte) => decodeFrame(atRemote.seal(Uint8Array.of(byte))));
  const opened = order.split(" ").map((counter) => atPlayer.open(frames[counter - 1]));
  expect(opened.map(({ verdict }) => verdict).join(" ")).toBe(verdicts);
  for (const { verdict, counter, message } of opened) {
    expect(message).toEqual(verdict === "next" ? Uint8Array.of(counter) : undefined);
  }
});

test("no two frames share a key and a nonce", async () => {
  const [first, second] = [await connected(), await connected()];
  const ends = [first.atRemote, first.atRemote, first.atPlayer, second.atRemote];
  // Past the tag and the length, the box of an empty message is the bare key stream.
  const streams = ends.map((end) => `${decodeFrame(end.seal(new Uint8Array())).box.slice(18)}`);
  expect(new Set(streams).size).toBe(4);
});

test("the box of a welcome cannot pass for a sealed frame", async () => {
  const { greeting, welcome } = await greeted();
  const channel = await greeting.accept(welcome);
  expect([0, 1].map((counter) => channel.open({ ...welcome, counter }).verdict)).toEqual([
    "repeat",
    "forged",
  ]);
});

test("a message too large for a frame uses up no counter", async () => {
  const { atRemote } = await connected();
  expect(() => atRemote.seal(new Uint8Array(16_383))).toThrow(RangeError);
  expect(decodeFrame(atRemote.seal(new Uint8Array(16_382))).counter).toBe(1);
});

test("a hello accepts one welcome, ever, also of two that arrive together", async () => {
  const { greeting, welcome } = await greeted();
  const second = await answerHello(player, greeting.hello);
  const results = await Promise.allSettled(
    [welcome, welcome, second.welcome].map((one) => greeting.accept(one)),
  );
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  await expect(greeting.accept(welcome)).rejects.toMatchObject(BAD_WELCOME);
});

test.each([
  ["another id", async (welcome) => ({ ...welcome, id: randomBytes(16) }), BAD_WELCOME],
  ["an empty box", async (welcome) => ({ ...welcome, box: new Uint8Array() }), BAD_WELCOME],
  [
    "a weak ephemeral key",
    async (welcome) => ({ ...welcome, ephemeral: new Uint8Array(32) }),
    { code: "weak-key" },
  ],
  [
    "another key's signature",
    async (_, hello) => (await answerHello({ ...remote, publicKey: player.publicKey }, hello)).welcome,
    BAD_WELCOME,
  ],
])("a welcome with %s is refused, and the true one is still accepted", async (_, forge, error) => {
  const { greeting, welcome, channel } = await greeted();
  await expect(greeting.accept(await forge(welcome, greeting.hello))).rejects.toMatchObject(error);
  expect((await greeting.accept(welcome)).transcript).toEqual(channel.transcript);
});

test("a welcome to a hello that was stripped of its pairing MAC is refused", async () => {
  const { greeting } = await greeted(randomBytes(16));
  const { welcome } = await answerHello(player, { ...greeting.hello, pairingMac: undefined });
  await expect(greeting.accept(welcome)).rejects.toMatchObject(BAD_WELCOME);
});

test("a pairing MAC holds for one secret, one player and one hello", async () => {
  const secret = randomBytes(16);
  const { hello } = new Greeting(remote.publicKey, player.publicKey, secret);
  expect(hasPairingMac(hello, player.publicKey, secret)).toBe(true);
  expect(hasPairingMac(hello, player.publicKey, randomBytes(16))).toBe(false);
  expect(hasPairingMac(hello, remote.publicKey, secret)).toBe(false);
  const changes = [{ id: randomBytes(16) }, { remoteKey: player.publicKey }, { ephemeral: randomBytes(32) }];
  for (const change of [...changes, { pairingMac: undefined }]) {
    expect(hasPairingMac({ ...hello, ...change }, player.publicKey, secret)).toBe(false);
  }
});

test("a proof holds for one key and one handshake, and no other signature can pass for it", async () => {
  const [{ atRemote, atPlayer }, other] = [await connected(), await connected()];
  const signedByRemote = verifierFor(remote.publicKey);
  const proof = await makeProof(remote, atRemote, toUtf8("hi"));
  expect(await checkProof(signedByRemote, atPlayer, proof)).toEqual(toUtf8("hi"));
  expect(await checkProof(signedByRemote, other.atPlayer, proof)).toBeUndefined();
  expect(await checkProof(verifierFor(player.publicKey), atPlayer, proof)).toBeUndefined();
  const asWelcome = await remote.sign(welcomeStatement(atRemote.transcript));
  expect(await checkProof(signedByRemote, atPlayer, asWelcome)).toBeUndefined();
});

test("a signature is canonical up to S = L - 1, with a strong R and no byte more or less", () => {
  const order = Buffer.from("edd3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010", "hex");
  const signature = Uint8Array.of(...player.publicKey, ...order.with(0, order[0] - 1));
  expect(isCanonicalSignature(signature)).toBe(true);
  const weakR = Uint8Array.of(...new Uint8Array(32), ...signature.slice(32));
  const wrong = [signature.with(32, order[0]), weakR, signature.slice(0, 63), Uint8Array.of(...signature, 0)];
  expect(wrong.map(isCanonicalSignature)).toEqual([false, false, false, false]);
  expect([player.publicKey.slice(1), Uint8Array.of(...player.publicKey, 0)].map(isStrongPoint)).toEqual([
    false,
    false,
  ]);
});
