import { type FakeRequest, type Reply, startFakeServer } from './server.ts';

const DAY = 86_400_000;
const KEY = 'a-sosovalue-key-for-tests';
const dateOf = (time: number) => new Date(time).toISOString().slice(0, 10);
const ok = (data: unknown): Reply => ({ json: { code: 0, message: 'success', data, details: null } });
const refuse = (status: number, code: number, message: string): Reply => ({
  status,
  json: { code, message, data: null },
});

/** How unusual each coin's newest flow is. LTC's funds have never had a flow, and HBAR has none. */
const LEANS = { BTC: 2.2, ETH: -1.4, SOL: 3, XRP: 0.1, DOGE: -3, AVAX: 0.9, LINK: 1.2, DOT: -0.7 };
const HEADLINES = {
  BTC: 'rallies',
  ETH: 'slumps',
  SOL: 'surges',
  XRP: 'gains, then drops',
  DOGE: 'plunges',
  LINK: 'rises',
};

export type FakeSosovalue = Awaited<ReturnType<typeof startSosovalue>>;

/** SoSoValue's API, with invented figures that end on the day before `clock()`. */
export async function startSosovalue(clock: () => number) {
  const state = {
    leans: { ...LEANS } as Record<string, number>,
    calendar: [] as { date: string; events: string[] }[],
    /** Calls that the key may make in any 60 seconds. */
    limit: 20,
    /** Answers that take the place of the usual one, by the start of the path. */
    overrides: {} as Record<string, Reply>,
    limited: 0,
  };
  const calls: number[] = [];
  const daysAgo = (count: number) => Array.from({ length: count }, (_, index) => clock() - (index + 1) * DAY);
  const wobble = (time: number) => (Math.floor(time / DAY) % 2 ? 1 : -1);

  function flows(symbol: string) {
    if (symbol === 'HBAR') return null;
    const weekdays = daysAgo(29).filter((time) => ![0, 6].includes(new Date(time).getUTCDay()));
    return weekdays.map((time, index) => ({
      date: dateOf(time),
      total_net_inflow:
        symbol in state.leans ? Math.round(1e8 * (index === 0 ? state.leans[symbol] : wobble(time))) : 0,
      total_net_assets: 5e10,
    }));
  }

  const news = () =>
    Object.entries(HEADLINES).flatMap(([name, verb]) =>
      [0, 1, 2].map((hours) => {
        const time = (Math.floor(clock() / 3_600_000) - hours) * 3_600_000;
        return {
          id: `${name}${time}`,
          title: hours === 2 ? null : `${name} ${verb}`,
          content: `<p>It <b>${verb}</b>.</p>`,
          release_time: String(time),
          matched_currencies: [{ id: '1673723677362319866', full_name: name, name }],
        };
      }),
    );

  function handle({ method, path, headers }: FakeRequest): Reply {
    if (headers['x-soso-api-key'] !== KEY) return refuse(401, 400101, 'The key is invalid.');
    if (calls.filter((time) => time > clock() - 60_000).length >= state.limit) {
      state.limited++;
      return refuse(429, 402901, 'Too many requests.');
    }
    calls.push(clock());
    const url = new URL(path, 'http://localhost');
    const route = method === 'GET' ? url.pathname.replace(/^\/openapi\/v1/, '') : '';
    const override = Object.keys(state.overrides).find((start) => (route + url.search).startsWith(start));
    if (override) return state.overrides[override];

    if (route === '/etfs/summary-history') {
      const symbol = url.searchParams.get('symbol');
      if (!symbol || !url.searchParams.has('country_code'))
        return { status: 400, json: { code: 1, msg: '缺少参数', data: null } };
      return ok(flows(symbol));
    }
    if (route === '/macro/events') return ok(state.calendar);
    if (route === '/news') return ok({ list: news(), page: 1, page_size: 100, total: 18 });
    if (route === '/analyses/stablecoin_total_market_cap') {
      const days = daysAgo(35).map((time) => time - (time % DAY));
      return ok(days.reverse().map((timestamp, index) => ({ timestamp, mcap: String(3e11 + (index % 3) * 2e8) })));
    }
    if (route === '/btc-treasuries')
      return ok(['AAA', '3350', '0434.HK', 'DDD', 'EEE', 'FFF'].map((ticker) => ({ ticker })));
    if (/^\/btc-treasuries\/[\w.]+\/purchase-history$/.test(route)) {
      const mondays = daysAgo(7).filter((time) => new Date(time).getUTCDay() === 1);
      return ok(mondays.map((time) => ({ date: dateOf(time), btc_acq: route.includes('AAA') ? '4000' : '-250' })));
    }
    return refuse(404, 400401, 'Not found.');
  }

  const server = await startFakeServer({ handle, isWrite: () => false, notFound: () => undefined });
  return { ...server, state, env: { SOSOVALUE_API_KEY: KEY, SOSOVALUE_API_URL: `${server.url}/openapi/v1` } };
}
