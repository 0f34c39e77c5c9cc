import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts';
import { afterAll } from 'vitest';
import { Problem } from '../../src/lib/problem.ts';
import { LIVE_VENUES } from '../../src/venues/registry.ts';
import { startFakeHyperliquid } from '../fakes/hyperliquid/index.ts';

export const METHOD = { sign: 0, register: 1, import: 2, watch: 3 };
export const EXAMPLE_CHAIN = 56;
/** What the daily check says instead of the truth, by owner. */
export const verdicts = new Map();

/**
 * A venue that trades like Hyperliquid and uses every part of the link interface. Its labels are borrowed strings.
 * Pass the result to `useWorld`.
 */
export function withExampleVenue() {
  afterAll(() => void delete LIVE_VENUES.example);
  LIVE_VENUES.example = {
    name: 'Example',
    weightPerMinute: 1200,
    async load() {
      const { createVenue } = await LIVE_VENUES.hyperliquid.load();
      return {
        createVenue(context) {
          const venue = createVenue(context);
          return { ...venue, link: exampleLinking(venue.link) };
        },
      };
    },
  };
  return { venues: { example: startFakeHyperliquid } };
}

function exampleLinking(real) {
  const [grant] = real.methods;
  const common = { powers: grant.powers, expires: false, site: 'https://example.com/keys' };
  const owner = { name: 'owner', label: 'keys.row.wallet', type: 'text' };
  const nothing = async () => ({ sign: [], state: {} });

  async function confirmed(address, secret, field) {
    const key = {
      owner: address.toLowerCase(),
      signer: privateKeyToAddress(secret).toLowerCase(),
      profile: {},
      secret,
    };
    if ((await real.check(key)).status !== 'active') throw new Problem('hyperliquid.link.unconfirmed', { field });
    return { ...key, powers: grant.powers };
  }

  return {
    keysPage: common.site,
    stopsEndWithKey: true,
    check: async (key) => verdicts.get(key.owner) ?? real.check(key),
    methods: [
      {
        ...grant,
        chainId: EXAMPLE_CHAIN,
        async prepare(request) {
          const draft = await grant.prepare(request);
          return { ...draft, sign: [...draft.sign, { message: 'Welcome\n欢迎' }] };
        },
      },
      {
        ...common,
        model: 'register',
        steps: ['keys.connect.how', 'keys.connect.renews'],
        credentials: [owner],
        async prepare() {
          const secret = generatePrivateKey();
          return {
            sign: [],
            shown: { copy: [{ label: 'keys.row.key', value: privateKeyToAddress(secret) }] },
            state: { secret },
          };
        },
        complete: ({ state }, { credentials }) => confirmed(credentials.owner, state.secret, 'owner'),
      },
      {
        ...common,
        model: 'import',
        credentials: [owner, { name: 'secret', label: 'keys.row.key', type: 'secret' }],
        prepare: nothing,
        complete: (_, { credentials }) => confirmed(credentials.owner, credentials.secret, 'secret'),
      },
      {
        ...common,
        model: 'import',
        name: 'keys.button.positions',
        credentials: [owner],
        prepare: nothing,
        complete: async (_, { credentials }) => ({
          owner: credentials.owner.toLowerCase(),
          signer: '',
          profile: {},
          powers: common.powers,
        }),
      },
    ],
  };
}
