"""What the plugin's splits show when a program fails or is broken."""

from external.test_neovim import neovim  # noqa: F401

LOOKS = """
function option(name, option_name)
  return function()
    local window = vim.fn.bufwinid("cose212://" .. name)
    return window ~= -1 and vim.wo[window][option_name] or ""
  end
end
"""


def test_a_split_keeps_its_last_good_text_dimmed_under_a_banner(neovim):  # noqa: F811
    neovim(
        {"a.rfae": "val x = 3;\nx * 2"},
        LOOKS
        + """
        vim.cmd.edit("a.rfae")
        see(inline_results, "⇒ 6")
        press(":Cose212 derive<CR>")
        see(split("derivation"), "⇒ 6")
        press(":Cose212 desugar<CR>")
        see(split("desugared"), "(3)")
        press("GA %<Esc>")
        for name, kept in pairs({ derivation = "⇒ 6", desugared = "(3)" }) do
          see(option(name, "winbar"), "Out of date. Mend the error on line 2")
          see(option(name, "winbar"), "`%%`")
          see(option(name, "winhighlight"), "Comment")
          see(split(name), kept)
        end
        press("A 4<Esc>")
        see(split("derivation"), "% 4 ⇒ 2")
        see_exactly(option("derivation", "winbar"), "")
        see_exactly(option("derivation", "winhighlight"), "")
        """,
    )


def test_a_result_is_whole_and_a_failure_is_marked(neovim):  # noqa: F811
    neovim(
        {"a.mfs": "let rec down n = if n = 0 then [] else n :: down (n - 1) in\ndown 900"},
        LOOKS
        + """
        vim.cmd.edit("a.mfs")
        see(inline_results, "⇒ [900")
        press(":Cose212 run<CR>")
        see(split("result"), "3; 2; 1]")
        press("Gv$h")
        code_action("evaluate")
        see(split("result"), "down 900 ⇒ [900")
        press("<Esc>cc1 / 0<Esc>:Cose212 run<CR>")
        see(split("result"), "Error: invalid operation")
        see(option("result", "winhighlight"), "DiagnosticError")
        assert(shown() == "")
        """,
    )


def test_the_typing_derivation_has_a_split_of_its_own(neovim):  # noqa: F811
    neovim(
        {"a.trfae": "1 < 2"},
        LOOKS
        + """
        vim.cmd.edit("a.trfae")
        see(inline_results, "true")
        press(":Cose212 typing<CR>")
        see(split("typing"), "1 < 2 : bool")
        press(":Cose212 derive<CR>")
        see(split("derivation"), "1 < 2 ⇒ true")
        """,
    )
