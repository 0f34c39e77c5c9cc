import { describe, expect, it } from 'vitest';
import { createApi } from '../../src/venues/sera/api.ts';
import { createLinking } from '../../src/venues/sera/link.ts';
import { createMarketData } from '../../src/venues/sera/market-data.ts';
import { DEPLOYMENTS } from '../../src/venues/sera/networks.ts';
import { loadRecorded } from './load.ts';

const recorded = loadRecorded('sera');
const { chainId, sera } = DEPLOYMENTS.testnet;

/** No answer to /config was recorded. */
const answerTo = (path: string) =>
  path === '/config'
    ? { chain_id: chainId, sera_address: sera }
    : recorded.responses.find(({ request }) => request.path === path).response;
const http = async ({ url }) => ({ status: 200, headers: {}, text: JSON.stringify(answerTo(url.split('/api/v1')[1])) });
const context = { network: 'testnet', clock: Date.now, http };
const api = createApi(context);

describe.skipIf(!recorded)("the examples in Sera's documentation", () => {
  it('give tokens with their minimums in plain notation', async () => {
    const tokens = await createMarketData(api, context).tokens();
    expect(tokens.map(({ symbol, minimum }) => [symbol, minimum])).toEqual(
      answerTo('/tokens').tokens.map(({ symbol, min_trade_amount }) => [symbol, String(Number(min_trade_amount))]),
    );
  });

  it('give the executor of a healthy venue', async () => {
    expect(await createMarketData(api, context).executorId()).toBe(answerTo('/health').executor_id);
  });

  it("date a key request by the venue's clock", async () => {
    const { sign } = await createLinking(api, DEPLOYMENTS.testnet).methods[0].prepare({ wallet: { address: sera } });
    expect(sign[0].typedData.message.timestamp).toBe(answerTo('/system/time').timestamp);
  });
});
