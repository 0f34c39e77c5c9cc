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
	"nonce" bigint DEFAULT 0 NOT NULL,
	"busy_until" timestamp with time zone,
	"max_order" numeric NOT NULL,
	"max_day" numeric NOT NULL,
	"max_leverage" integer NOT NULL,
	"spent" numeric DEFAULT '0' NOT NULL,
	"spent_day" integer DEFAULT 0 NOT NULL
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
ALTER TABLE "keys" ADD CONSTRAINT "keys_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "links" ADD CONSTRAINT "links_revokes_keys_id_fk" FOREIGN KEY ("revokes") REFERENCES "public"."keys"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cards" ADD CONSTRAINT "cards_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE UNIQUE INDEX "keys_user_id_venue_network_index" ON "keys" USING btree ("user_id","venue","network") WHERE "keys"."status" = 'active';--> statement-breakpoint
CREATE INDEX "keys_user_id_index" ON "keys" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "keys_owner_index" ON "keys" USING btree ("owner");--> statement-breakpoint
CREATE INDEX "keys_check_at_index" ON "keys" USING btree ("check_at");--> statement-breakpoint
CREATE INDEX "keys_expires_at_index" ON "keys" USING btree ("expires_at") WHERE "keys"."status" <> 'erased';--> statement-breakpoint
CREATE INDEX "keys_released_at_index" ON "keys" USING btree ("released_at") WHERE "keys"."status" = 'disabled';--> statement-breakpoint
CREATE INDEX "links_user_id_index" ON "links" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "links_expires_at_index" ON "links" USING btree ("expires_at");--> statement-breakpoint
CREATE INDEX "cards_expires_at_index" ON "cards" USING btree ("expires_at");--> statement-breakpoint
CREATE INDEX "cards_user_id_index" ON "cards" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "updates_seen_at_index" ON "updates" USING btree ("seen_at");--> statement-breakpoint
CREATE INDEX "paper_accounts_owner_index" ON "paper_accounts" USING btree ("owner") WHERE "paper_accounts"."watched";