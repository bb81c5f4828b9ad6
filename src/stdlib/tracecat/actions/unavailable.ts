import { type EffectAction, effectAction } from "../../../model/action.ts";
import { Failure } from "../../../source/errors.ts";

/** By namespace: the actions that only Tracecat's hosted platform has. */
const HOSTED_NAMES = {
  ai: "action agent preset_agent rank_documents select_field select_fields slackbot",
  "ai.agent": "create_preset delete_preset get_preset list_presets update_preset",
  "ai.skill": `archive_skill create_skill get_skill get_skill_version list_skill_versions list_skills
    publish_skill_version restore_skill_version`,
  "core.cases": `add_case_tag assign_user assign_user_by_email create_case create_comment create_task delete_attachment
    delete_case delete_task download_attachment get_attachment get_attachment_download_url get_case get_case_metrics
    get_comment_thread get_linked_case_rows get_task insert_row link_row list_attachments list_case_events list_cases
    list_comment_threads list_comments list_tasks remove_case_tag reply_to_comment search_cases unlink_row update_case
    update_comment update_task upload_attachment upload_attachment_from_url`,
  "core.table": `create_column create_table delete_column delete_row download get_table_metadata insert_row insert_rows
    is_in list_tables lookup lookup_many search_rows update_column update_row update_table`,
  "core.workflow": `create_workflow edit_workflow get_authoring_context get_case_trigger get_status get_webhook
    get_workflow list_executions publish run update_case_trigger update_webhook`,
  core: "duckdb.execute_sql grpc.request sql.execute_query ssh.execute_command",
};

export const HOSTED_ACTIONS: ReadonlySet<string> = new Set(
  Object.entries(HOSTED_NAMES).flatMap(([namespace, names]) =>
    names.split(/\s+/).map((name) => `${namespace}.${name}`),
  ),
);

const ALLOW_IT = "`--allow unavailable-action` checks the rest of a file meant for a Tracecat server";

/** Gives the name of an integration that one which is missing probably misspells. */
type Nearest = () => string | undefined;

function whyUnavailable(name: string, nearest: Nearest | undefined): EffectAction["unavailable"] {
  if (HOSTED_ACTIONS.has(name)) return { message: `\`${name}\` exists in Tracecat but not in wflow`, hint: ALLOW_IT };
  if (!/^(?:tools|llm|integrations)\../.test(name)) return undefined;
  const near = nearest?.();
  const message = `no integration defines \`${name}\`, in \`integrations/\` or the folder that --integrations names`;
  return { message, hint: near ? `did you mean \`${near}\`?` : ALLOW_IT };
}

/** What stands in for an action that is real, but not here. A run fails on reaching it. */
export function unavailableAction(name: string, nearest?: Nearest): EffectAction | undefined {
  const unavailable = whyUnavailable(name, nearest);
  if (!unavailable) return undefined;
  return effectAction({
    name,
    help: unavailable.message,
    effect: "network",
    params: {},
    open: true,
    unavailable,
    perform() {
      throw new Failure(unavailable.message, { hint: "`wflow dry-run --mock FILE` can stand in for it" });
    },
  });
}
