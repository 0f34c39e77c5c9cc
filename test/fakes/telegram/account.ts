import { bad, Refusal } from './content.ts';
import { BOT, type State } from './state.ts';

const menuKey = ({ scope, language_code }) => `${scope?.type ?? 'default'}:${language_code ?? ''}`;

/** The methods that concern the bot as a whole: who it is, its menus, and how it gets updates. */
export function accountMethods(state: State) {
  const nextEvent = (seconds: number, hungUp: AbortSignal) =>
    new Promise((resolve) => {
      const finish = (outcome) => {
        clearTimeout(timer);
        state.events.off('update', finish).off('poll', finish);
        resolve(outcome);
      };
      const timer = setTimeout(finish, seconds * 1000);
      state.events.on('update', finish).on('poll', finish);
      hungUp.addEventListener('abort', finish);
    });

  return {
    getMe: () => BOT,

    async getUpdates({ offset = 0, limit = 100, timeout = 0 }, _files, hungUp: AbortSignal) {
      if (state.webhook.url) {
        throw new Refusal(
          409,
          "Conflict: can't use getUpdates method while webhook is active; use deleteWebhook first",
        );
      }
      state.events.emit('poll', 'rival');
      state.pending = state.pending.filter((update) => update.update_id >= offset);
      if (state.pending.length === 0 && timeout > 0 && (await nextEvent(timeout, hungUp)) === 'rival') {
        throw new Refusal(409, 'Conflict: terminated by other getUpdates request');
      }
      return state.pending.slice(0, limit);
    },

    setWebhook({ url, secret_token, allowed_updates = state.webhook.allowed_updates }) {
      // A self-hosted server also takes http, which lets tests point it at loopback.
      if (!/^(https:\/\/|http:\/\/127\.0\.0\.1[:/])/.test(url)) {
        throw bad('bad webhook: An HTTPS URL must be provided for webhook');
      }
      if (secret_token !== undefined && !/^[\w-]{1,256}$/.test(secret_token)) {
        throw bad('secret token contains unallowed characters');
      }
      state.webhook = { url, secret_token, allowed_updates };
      return true;
    },

    deleteWebhook() {
      state.webhook = { url: '', allowed_updates: state.webhook.allowed_updates };
      return true;
    },

    getWebhookInfo: () => ({
      url: state.webhook.url,
      has_custom_certificate: false,
      pending_update_count: state.pending.length,
      allowed_updates: state.webhook.allowed_updates,
      last_error_message: state.webhook.error,
    }),

    setMyCommands(params) {
      if (!/^([a-z]{2})?$/.test(params.language_code ?? '')) throw bad('invalid language code specified');
      if (params.commands.length > 100) throw bad('BOT_COMMANDS_TOO_MUCH');
      for (const { command, description } of params.commands) {
        if (!/^[a-z0-9_]{1,32}$/.test(command)) throw bad('BOT_COMMAND_INVALID');
        if (!description || description.length > 256) throw bad('BOT_COMMAND_DESCRIPTION_INVALID');
      }
      state.menus.set(menuKey(params), params.commands);
      return true;
    },

    getMyCommands: (params) => state.menus.get(menuKey(params)) ?? [],
  };
}
