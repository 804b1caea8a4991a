// Usage: node basic-pitch.js FOLDER PIECES KEYS
// Runs Basic Pitch's network for scripts/judge. FOLDER is where npm has installed it.
// PIECES holds the network's inputs end to end, and KEYS gets its likelihoods of notes. Both are raw 32-bit floats.
"use strict";

const { appendFileSync, readFileSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");

const [folder, piecesFile, keysFile] = process.argv.slice(2);
const installed = createRequire(path.resolve(folder, "index.js"));
const tensorflow = installed("@tensorflow/tfjs");
installed("@tensorflow/tfjs-backend-wasm");

const NOTES_OUTPUT = "Identity_1";

// The copy gives the bytes a buffer of their own, where Node may have pooled them with others.
const contentOf = (file) => Uint8Array.from(readFileSync(file)).buffer;

function loadNetwork() {
    const description = path.resolve(folder, "node_modules/@spotify/basic-pitch/model/model.json");
    const { modelTopology, weightsManifest: [shard] } = JSON.parse(readFileSync(description, "utf8"));
    const weightData = contentOf(path.resolve(description, "..", shard.paths[0]));
    return tensorflow.loadGraphModel({ load: async () => ({ modelTopology, weightSpecs: shard.weights, weightData }) });
}

tensorflow.setBackend("wasm").then(loadNetwork).then((network) => {
    const length = network.inputs[0].shape[1];
    writeFileSync(keysFile, "");
    for (let rest = new Float32Array(contentOf(piecesFile)); rest.length > 0; rest = rest.subarray(length)) {
        const piece = tensorflow.tensor3d(rest.slice(0, length), [1, length, 1]);
        const keys = network.execute(piece, NOTES_OUTPUT);
        appendFileSync(keysFile, keys.dataSync());
        tensorflow.dispose([piece, keys]);
    }
});
