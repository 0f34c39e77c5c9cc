CREATE TABLE "alerts" (
	"id" text PRIMARY KEY NOT NULL,
	"subscriber_id" text NOT NULL,
	"venue" text NOT NULL,
	"kind" text NOT NULL,
	"subject" text NOT NULL,
	"span" integer NOT NULL,
	"direction" text NOT NULL,
	"level" numeric NOT NULL,
	"bar" numeric NOT NULL,
	"reset" numeric,
	"cooldown" integer,
	"channel" text,
	"mention" text,
	"state" text NOT NULL,
	"armed_at" timestamp with time zone NOT NULL,
	"changed_at" timestamp with time zone NOT NULL,
	"created_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "alert_cursors" (
	"venue" text NOT NULL,
	"feed" text NOT NULL,
	"subject" text NOT NULL,
	"tried_at" timestamp with time zone,
	"read_at" timestamp with time zone,
	"positions" jsonb,
	CONSTRAINT "alert_cursors_venue_feed_subject_pk" PRIMARY KEY("venue","feed","subject")
);
--> statement-breakpoint
CREATE TABLE "subscribers" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text,
	"group_id" text,
	"time_zone" text DEFAULT 'UTC' NOT NULL,
	"quiet_from" integer,
	"quiet_to" integer,
	"watchlist" jsonb DEFAULT '[]'::jsonb NOT NULL,
	"digest_at" integer,
	"digest_channel" text,
	"digest_set_at" timestamp with time zone,
	"digest_day" integer,
	CONSTRAINT "subscribers_userId_unique" UNIQUE("user_id"),
	CONSTRAINT "subscribers_groupId_unique" UNIQUE("group_id"),
	CONSTRAINT "subscribers_one_owner" CHECK (num_nonnulls("subscribers"."user_id", "subscribers"."group_id") = 1)
);
--> statement-breakpoint
CREATE TABLE "webhooks" (
	"id" text PRIMARY KEY NOT NULL,
	"subscriber_id" text NOT NULL,
	"user_id" text NOT NULL,
	"venue" text NOT NULL,
	"network" text NOT NULL,
	"url" text NOT NULL,
	"sealed_secret" text NOT NULL,
	"page_hash" text,
	"created_at" timestamp with time zone NOT NULL,
	"tried_at" timestamp with time zone,
	"outcome" jsonb,
	CONSTRAINT "webhooks_subscriberId_unique" UNIQUE("subscriber_id"),
	CONSTRAINT "webhooks_pageHash_unique" UNIQUE("page_hash")
);
--> statement-breakpoint
CREATE TABLE "board_accounts" (
	"key_id" text PRIMARY KEY NOT NULL,
	"due_at" timestamp with time zone NOT NULL,
	"read_at" timestamp with time zone,
	"reset_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "board_fills" (
	"key_id" text NOT NULL,
	"id" text NOT NULL,
	"time" timestamp with time zone NOT NULL,
	"net" numeric NOT NULL,
	CONSTRAINT "board_fills_key_id_id_pk" PRIMARY KEY("key_id","id")
);
--> statement-breakpoint
CREATE TABLE "board_members" (
	"group_id" text NOT NULL,
	"user_id" text NOT NULL,
	"joined_at" timestamp with time zone NOT NULL,
	CONSTRAINT "board_members_group_id_user_id_pk" PRIMARY KEY("group_id","user_id")
);
--> statement-breakpoint
CREATE TABLE "groups" (
	"id" text PRIMARY KEY NOT NULL,
	"former_id" text,
	"title" text,
	"added_by" text,
	"language" text,
	"time_zone" text DEFAULT 'UTC' NOT NULL,
	"channel" text,
	"commands_off" text[] DEFAULT '{}' NOT NULL,
	"markets" text[],
	"max_leverage" integer
);
--> statement-breakpoint
CREATE TABLE "managed_channels" (
	"user_id" text PRIMARY KEY NOT NULL,
	"group_id" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "shares" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"trade" jsonb NOT NULL,
	"path" jsonb NOT NULL,
	"created_at" timestamp with time zone NOT NULL,
	"posted_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "chain_nonces" (
	"key_id" text NOT NULL,
	"nonce" bigint NOT NULL,
	"client_id" text NOT NULL,
	"held_until" timestamp with time zone,
	"tries" integer NOT NULL,
	CONSTRAINT "chain_nonces_key_id_nonce_pk" PRIMARY KEY("key_id","nonce")
);
--> statement-breakpoint
CREATE TABLE "keys" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"venue" text NOT NULL,
	"network" text NOT NULL,
	"status" text NOT NULL,
	"owner" text NOT NULL,
	"signer" text NOT NULL,
	"profile" jsonb NOT NULL,
	"powers" jsonb NOT NULL,
	"sealed_secret" text,
	"sealed_read_secret" text,
	"expires_at" timestamp with time zone,
	"created_at" timestamp with time zone NOT NULL,
	"check_at" timestamp with time zone,
	"warned_at" timestamp with time zone,
	"released_at" timestamp with time zone,
	"holds_gas" boolean DEFAULT false NOT NULL,
	"nonce" bigint DEFAULT 0 NOT NULL,
	"busy_until" timestamp with time zone,
	"max_order" numeric NOT NULL,
	"max_day" numeric NOT NULL,
	"max_leverage" integer NOT NULL,
	"spent" numeric DEFAULT '0' NOT NULL,
	"spent_day" integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE TABLE "guards" (
	"user_id" text NOT NULL,
	"venue" text NOT NULL,
	"network" text NOT NULL,
	"share" numeric NOT NULL,
	"owner" text,
	"worth" numeric DEFAULT '0' NOT NULL,
	"level" numeric DEFAULT '1' NOT NULL,
	"high" numeric DEFAULT '0' NOT NULL,
	"counted_to" timestamp with time zone NOT NULL,
	"tripped_at" timestamp with time zone,
	"revision" integer DEFAULT 0 NOT NULL,
	"visited_at" timestamp with time zone NOT NULL,
	CONSTRAINT "guards_user_id_venue_network_pk" PRIMARY KEY("user_id","venue","network")
);
--> statement-breakpoint
CREATE TABLE "raises" (
	"key_id" text NOT NULL,
	"name" text NOT NULL,
	"value" numeric,
	"due_at" timestamp with time zone NOT NULL,
	CONSTRAINT "raises_key_id_name_pk" PRIMARY KEY("key_id","name")
);
--> statement-breakpoint
CREATE TABLE "links" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"venue" text NOT NULL,
	"network" text NOT NULL,
	"revokes" text,
	"sealed_draft" text,
	"attempts" integer DEFAULT 0 NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"spent_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "account_watches" (
	"user_id" text NOT NULL,
	"venue" text NOT NULL,
	"network" text NOT NULL,
	"owner" text NOT NULL,
	"linked_at" timestamp with time zone NOT NULL,
	"visited_at" timestamp with time zone NOT NULL,
	"period" integer NOT NULL,
	"nonce" bigint DEFAULT 0 NOT NULL,
	"stirred" boolean DEFAULT false NOT NULL,
	"version" integer DEFAULT 0 NOT NULL,
	"cursor" jsonb,
	"sighting" jsonb,
	CONSTRAINT "account_watches_user_id_venue_network_pk" PRIMARY KEY("user_id","venue","network")
);
--> statement-breakpoint
CREATE TABLE "paces" (
	"id" text PRIMARY KEY NOT NULL,
	"ready_at" timestamp with time zone NOT NULL,
	"sent_at" timestamp with time zone,
	"refused_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "events" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "events_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"at" timestamp with time zone NOT NULL,
	"subject" text NOT NULL,
	"subject_id" text NOT NULL,
	"leg" integer,
	"step" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "flags" (
	"name" text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE "runs" (
	"name" text PRIMARY KEY NOT NULL,
	"last_at" timestamp with time zone NOT NULL,
	"previous_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "legs" (
	"order_id" text NOT NULL,
	"position" integer NOT NULL,
	"key_id" text NOT NULL,
	"venue" text NOT NULL,
	"action" jsonb NOT NULL,
	"needs" integer,
	"protective" boolean NOT NULL,
	"client_id" text NOT NULL,
	"state" text NOT NULL,
	"payload" text,
	"signed_at" timestamp with time zone,
	"deadline" timestamp with time zone,
	"outcome" jsonb,
	CONSTRAINT "legs_order_id_position_pk" PRIMARY KEY("order_id","position")
);
--> statement-breakpoint
CREATE TABLE "orders" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"key_id" text NOT NULL,
	"plan_id" text,
	"kind" text NOT NULL,
	"state" text NOT NULL,
	"command" text NOT NULL,
	"details" jsonb NOT NULL,
	"risk" numeric,
	"leverage" integer,
	"created_at" timestamp with time zone NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"claimed_at" timestamp with time zone,
	"due_at" timestamp with time zone,
	"reply" jsonb,
	"reported" text,
	"position_after" numeric
);
--> statement-breakpoint
CREATE TABLE "plans" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text NOT NULL,
	"key_id" text NOT NULL,
	"venue" text NOT NULL,
	"market_id" text NOT NULL,
	"symbol" text NOT NULL,
	"amount" numeric NOT NULL,
	"period" bigint NOT NULL,
	"cap" numeric NOT NULL,
	"budget" numeric NOT NULL,
	"slippage" numeric NOT NULL,
	"created_at" timestamp with time zone NOT NULL,
	"ends_at" timestamp with time zone NOT NULL,
	"state" text NOT NULL,
	"next_at" timestamp with time zone NOT NULL,
	"due_at" timestamp with time zone NOT NULL,
	"told" text[] DEFAULT '{}' NOT NULL,
	"stopped_by" text
);
--> statement-breakpoint
CREATE TABLE "score_days" (
	"date" date PRIMARY KEY NOT NULL,
	"generated_at" timestamp with time zone NOT NULL,
	"scores" jsonb NOT NULL,
	"digest" text,
	"transaction" text,
	"mined_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "score_feeds" (
	"feed" text PRIMARY KEY NOT NULL,
	"due_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "score_inputs" (
	"feed" text NOT NULL,
	"item" text NOT NULL,
	"known_at" timestamp with time zone NOT NULL,
	"read_until" timestamp with time zone NOT NULL,
	"value" jsonb NOT NULL,
	CONSTRAINT "score_inputs_feed_item_known_at_pk" PRIMARY KEY("feed","item","known_at")
);
--> statement-breakpoint
CREATE TABLE "signings" (
	"id" text PRIMARY KEY NOT NULL,
	"order_id" text NOT NULL,
	CONSTRAINT "signings_orderId_unique" UNIQUE("order_id")
);
--> statement-breakpoint
CREATE TABLE "cards" (
	"id" text PRIMARY KEY NOT NULL,
	"user_id" text,
	"content" jsonb NOT NULL,
	"expires_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "unreachable" (
	"id" text NOT NULL,
	"channel" text NOT NULL,
	"since" timestamp with time zone NOT NULL,
	CONSTRAINT "unreachable_id_channel_pk" PRIMARY KEY("id","channel")
);
--> statement-breakpoint
CREATE TABLE "updates" (
	"id" text PRIMARY KEY NOT NULL,
	"seen_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "users" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"language" text,
	"client_language" text NOT NULL,
	"default_venue" text,
	"settings" jsonb DEFAULT '{}'::jsonb NOT NULL,
	"rate_count" integer NOT NULL,
	"rate_since" timestamp with time zone NOT NULL,
	"created_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "market_lists" (
	"source" text PRIMARY KEY NOT NULL,
	"markets" jsonb NOT NULL,
	"fetched_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "paper_accounts" (
	"owner" text PRIMARY KEY NOT NULL,
	"document" jsonb NOT NULL,
	"watched" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "venue_weights" (
	"source" text PRIMARY KEY NOT NULL,
	"minute" integer NOT NULL,
	"weight" integer NOT NULL
);
--> statement-breakpoint
ALTER TABLE "alerts" ADD CONSTRAINT "alerts_subscriber_id_subscribers_id_fk" FOREIGN KEY ("subscriber_id") REFERENCES "public"."subscribers"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "subscribers" ADD CONSTRAINT "subscribers_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "subscribers" ADD CONSTRAINT "subscribers_group_id_groups_id_fk" FOREIGN KEY ("group_id") REFERENCES "public"."groups"("id") ON DELETE cascade ON UPDATE cascade;--> statement-breakpoint
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_subscriber_id_subscribers_id_fk" FOREIGN KEY ("subscriber_id") REFERENCES "public"."subscribers"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "board_accounts" ADD CONSTRAINT "board_accounts_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "board_fills" ADD CONSTRAINT "board_fills_key_id_board_accounts_key_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."board_accounts"("key_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "board_members" ADD CONSTRAINT "board_members_group_id_groups_id_fk" FOREIGN KEY ("group_id") REFERENCES "public"."groups"("id") ON DELETE cascade ON UPDATE cascade;--> statement-breakpoint
ALTER TABLE "board_members" ADD CONSTRAINT "board_members_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "groups" ADD CONSTRAINT "groups_added_by_users_id_fk" FOREIGN KEY ("added_by") REFERENCES "public"."users"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "managed_channels" ADD CONSTRAINT "managed_channels_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "managed_channels" ADD CONSTRAINT "managed_channels_group_id_groups_id_fk" FOREIGN KEY ("group_id") REFERENCES "public"."groups"("id") ON DELETE cascade ON UPDATE cascade;--> statement-breakpoint
ALTER TABLE "shares" ADD CONSTRAINT "shares_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "chain_nonces" ADD CONSTRAINT "chain_nonces_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "keys" ADD CONSTRAINT "keys_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "guards" ADD CONSTRAINT "guards_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "raises" ADD CONSTRAINT "raises_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_revokes_keys_id_fk" FOREIGN KEY ("revokes") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "account_watches" ADD CONSTRAINT "account_watches_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "legs" ADD CONSTRAINT "legs_order_id_orders_id_fk" FOREIGN KEY ("order_id") REFERENCES "public"."orders"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "legs" ADD CONSTRAINT "legs_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "orders" ADD CONSTRAINT "orders_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "orders" ADD CONSTRAINT "orders_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "orders" ADD CONSTRAINT "orders_plan_id_plans_id_fk" FOREIGN KEY ("plan_id") REFERENCES "public"."plans"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "plans" ADD CONSTRAINT "plans_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "plans" ADD CONSTRAINT "plans_key_id_keys_id_fk" FOREIGN KEY ("key_id") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "signings" ADD CONSTRAINT "signings_order_id_orders_id_fk" FOREIGN KEY ("order_id") REFERENCES "public"."orders"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cards" ADD CONSTRAINT "cards_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE UNIQUE INDEX "alerts_once" ON "alerts" USING btree ("subscriber_id","venue","kind","subject","span","direction","level");--> statement-breakpoint
CREATE INDEX "alerts_armed" ON "alerts" USING btree ("venue","kind","subject","span","direction","bar") WHERE "alerts"."state" = 'armed';--> statement-breakpoint
CREATE INDEX "alerts_waiting" ON "alerts" USING btree ("venue","kind","subject","span","direction","reset") WHERE "alerts"."state" = 'waiting';--> statement-breakpoint
CREATE INDEX "subscribers_digest_at_index" ON "subscribers" USING btree ("digest_at") WHERE "subscribers"."digest_at" is not null;--> statement-breakpoint
CREATE INDEX "webhooks_user_id_index" ON "webhooks" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "board_accounts_due_at_index" ON "board_accounts" USING btree ("due_at");--> statement-breakpoint
CREATE INDEX "board_fills_key_id_time_index" ON "board_fills" USING btree ("key_id","time");--> statement-breakpoint
CREATE INDEX "board_members_user_id_index" ON "board_members" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "groups_former_id_index" ON "groups" USING btree ("former_id");--> statement-breakpoint
CREATE INDEX "groups_added_by_index" ON "groups" USING btree ("added_by");--> statement-breakpoint
CREATE INDEX "shares_user_id_index" ON "shares" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "shares_created_at_index" ON "shares" USING btree ("created_at");--> statement-breakpoint
CREATE UNIQUE INDEX "keys_user_id_venue_network_index" ON "keys" USING btree ("user_id","venue","network") WHERE "keys"."status" = 'active';--> statement-breakpoint
CREATE INDEX "keys_user_id_index" ON "keys" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "keys_owner_index" ON "keys" USING btree ("owner");--> statement-breakpoint
CREATE INDEX "keys_check_at_index" ON "keys" USING btree ("check_at");--> statement-breakpoint
CREATE INDEX "keys_expires_at_index" ON "keys" USING btree ("expires_at") WHERE "keys"."status" <> 'erased';--> statement-breakpoint
CREATE INDEX "keys_released_at_index" ON "keys" USING btree ("released_at") WHERE "keys"."status" = 'disabled';--> statement-breakpoint
CREATE INDEX "guards_visited_at_index" ON "guards" USING btree ("visited_at");--> statement-breakpoint
CREATE INDEX "raises_due_at_index" ON "raises" USING btree ("due_at");--> statement-breakpoint
CREATE INDEX "links_user_id_index" ON "links" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "links_expires_at_index" ON "links" USING btree ("expires_at");--> statement-breakpoint
CREATE INDEX "events_subject_id_index" ON "events" USING btree ("subject_id");--> statement-breakpoint
CREATE INDEX "events_at_index" ON "events" USING brin ("at");--> statement-breakpoint
CREATE INDEX "legs_venue_order_index" ON "legs" USING btree ("key_id",("outcome" ->> 'orderId'));--> statement-breakpoint
CREATE INDEX "orders_user_id_claimed_at_index" ON "orders" USING btree ("user_id","claimed_at");--> statement-breakpoint
CREATE INDEX "orders_key_id_index" ON "orders" USING btree ("key_id");--> statement-breakpoint
CREATE INDEX "orders_plan_id_index" ON "orders" USING btree ("plan_id") WHERE "orders"."plan_id" is not null;--> statement-breakpoint
CREATE INDEX "orders_due_at_index" ON "orders" USING btree ("due_at") WHERE "orders"."state" = 'claimed';--> statement-breakpoint
CREATE INDEX "orders_expires_at_index" ON "orders" USING btree ("expires_at") WHERE "orders"."claimed_at" is null;--> statement-breakpoint
CREATE INDEX "plans_user_id_index" ON "plans" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "plans_key_id_index" ON "plans" USING btree ("key_id");--> statement-breakpoint
CREATE INDEX "plans_due_at_index" ON "plans" USING btree ("due_at") WHERE "plans"."state" = 'active';--> statement-breakpoint
CREATE INDEX "score_inputs_read_until_index" ON "score_inputs" USING btree ("read_until");--> statement-breakpoint
CREATE INDEX "cards_expires_at_index" ON "cards" USING btree ("expires_at");--> statement-breakpoint
CREATE INDEX "cards_user_id_index" ON "cards" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "updates_seen_at_index" ON "updates" USING btree ("seen_at");--> statement-breakpoint
CREATE INDEX "paper_accounts_owner_index" ON "paper_accounts" USING btree ("owner") WHERE "paper_accounts"."watched";