// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20, IERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC4626} from "@openzeppelin/contracts/token/ERC20/extensions/ERC4626.sol";

/// Like Tether, it refuses to go from one allowance straight to another.
contract Token is ERC20 {
    uint8 private immutable places;

    constructor(string memory symbol_, uint8 places_) ERC20(symbol_, symbol_) {
        places = places_;
    }

    function decimals() public view override returns (uint8) {
        return places;
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function approve(address spender, uint256 amount) public override returns (bool) {
        require(amount == 0 || allowance(msg.sender, spender) == 0, "reset first");
        return super.approve(spender, amount);
    }
}

contract Naysayer is Token("NAY", 6) {
    function transfer(address, uint256) public pure override returns (bool) {
        return false;
    }
}

contract Vault is ERC4626 {
    constructor(IERC20 asset_) ERC4626(asset_) ERC20("Vault", "VLT") {}
}

/// Lido publishes no bytecode. This has its `submit` and its log.
contract LidoStandIn {
    event TransferShares(address indexed from, address indexed to, uint256 sharesValue);

    mapping(address => uint256) public balanceOf;

    function submit(address) external payable returns (uint256 shares) {
        shares = msg.value / 2;
        balanceOf[msg.sender] += shares;
        emit TransferShares(address(0), msg.sender, shares);
    }
}

contract Till {
    struct Sale {
        address buyer;
        uint256[] prices;
        string memo;
    }

    event Paid(address indexed payer, uint256 amount, string memo);
    error Closed(uint256 until);

    bool public closed;

    function close(bool isClosed) external {
        closed = isClosed;
    }

    function pay(string calldata memo) external payable returns (uint256 total) {
        if (closed) revert Closed(7);
        emit Paid(msg.sender, msg.value, memo);
        return address(this).balance;
    }

    function echo(Sale calldata sale) external pure returns (Sale memory, int8) {
        return (sale, -1);
    }
}
